export interface Agency {
  id: string;
  timeZone: string;
  clock: "wall" | "events";
  locations: Place[];
  offices: { id: string; location: string }[];
  shifts: { id: string; start: string; end: string }[];
  skillLevels: string[][];
  caregivers: Caregiver[];
  patients: Patient[];
  classes: { id: string }[];
}

export interface Place {
  id: string;
  lat: number;
  lon: number;
  address?: string;
}

export interface Person {
  id: string;
  name?: string;
  phone?: string;
}

export interface Caregiver extends Person {
  skills: string[];
  office?: string;
  districts: string[];
  roster: { shift: string; days: string[]; dates: string[]; from?: string; until?: string }[];
  leave: { from: string; until: string }[];
}

export interface Patient extends Person {
  location: string;
  district?: string;
  possibleClasses?: Record<string, number>;
}

const byId = <T extends { id: string }>(items: T[]) => new Map(items.map((item) => [item.id, item]));

/** Plans and explanations hold only ids. This gives them their names and places. */
export class Directory {
  readonly caregivers: Map<string, Caregiver>;
  readonly patients: Map<string, Patient>;
  readonly places: Map<string, Place>;

  constructor(readonly agency: Agency) {
    this.caregivers = byId(agency.caregivers);
    this.patients = byId(agency.patients);
    this.places = byId(agency.locations);
  }

  caregiverName = (id: string) => this.caregivers.get(id)?.name ?? id;
  patientName = (id: string) => this.patients.get(id)?.name ?? id;

  /** Leaves an id alone if it could be an ordinary word or number, or means two people. */
  withNames(sentence: string): string {
    return sentence.replace(/(?<=^|[\s(])[^\s(]+?(?=(?:'s)?[.,:;)]*(?:\s|$))/g, (word) => {
      const [caregiver, patient] = [this.caregivers.get(word), this.patients.get(word)];
      const isSurelyAnId = /\p{L}/u.test(word) && /\d/.test(word) && !(caregiver && patient);
      return isSurelyAnId ? ((caregiver ?? patient)?.name ?? word) : word;
    });
  }
}
