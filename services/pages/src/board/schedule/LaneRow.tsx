import { Fragment } from "preact";
import { type Route, routeKey, stopKey } from "../../api/plan";
import { minuteMs, ms } from "../../time/zone";
import { Icon } from "../../ui/Icon";
import { Tag } from "../../ui/Notice";
import { kindNames } from "../../ui/words";
import type { Scene } from "../store";
import { selection } from "../view";
import type { Axis } from "./axis";
import { drag } from "./drag";
import type { Lane } from "./lanes";
import { StopBlock } from "./StopBlock";

interface Props {
  scene: Scene;
  date: string;
  lane: Lane;
  axis: Axis;
  /** Tab stops only here. Arrow keys reach the rest. */
  isEntry: boolean;
}

export function LaneRow({ scene, date, lane, axis, isEntry }: Props) {
  const { caregiver, routes, shifts, absences } = lane;
  const name = scene.directory.caregiverName(caregiver);
  const isSelected = selection.value.caregiver === caregiver;
  return (
    <div class={`lane ${isSelected ? "selected" : ""}`} role="group" aria-label={name} data-caregiver={caregiver}>
      <button class="who" tabIndex={isEntry ? 0 : -1} onClick={() => (selection.value = { caregiver })}>
        <span class="clip">{name}</span>
        <LaneTag lane={lane} />
      </button>
      <div class="track">
        {shifts.map(({ from, until }) => (
          <div key={from} class="shift" style={axis.box(from, until)} />
        ))}
        {absences.map(({ from, until }) => (
          <div key={from} class="absence" style={axis.box(from, until)} />
        ))}
        {routes.map((route) => (
          <RouteMarks key={routeKey(route)} scene={scene} route={route} axis={axis} />
        ))}
        <Counterparts scene={scene} date={date} caregiver={caregiver} axis={axis} />
        <Landing caregiver={caregiver} axis={axis} />
      </div>
    </div>
  );
}

export function LaneTag({ lane: { routes, absences } }: { lane: Lane }) {
  const special = routes.find((route) => route.kind !== "regular");
  if (absences.length > 0) {
    return <Tag tone="bad">Absent</Tag>;
  }
  return special ? <Tag tone={special.kind === "reserve" ? "good" : "warn"}>{kindNames[special.kind]}</Tag> : null;
}

function RouteMarks({ scene, route, axis }: { scene: Scene; route: Route; axis: Axis }) {
  const pause = route.break;
  return (
    <>
      {route.stops
        .filter((stop) => axis.share(stop.end) > 0)
        .map((stop) => (
          <Fragment key={stopKey(stop)}>
            <div class="travel" style={axis.box(stop.leaves, stop.start)} />
            <StopBlock scene={scene} route={route} stop={stop} axis={axis} />
          </Fragment>
        ))}
      {pause && (
        <div
          class="pause"
          style={axis.box(pause.start, pause.end)}
          title={`Break ${scene.zone.span(pause.start, pause.end)}`}
        >
          <Icon name="break" />
        </div>
      )}
    </>
  );
}

/** Where the stops that a chosen revision moved between routes are on its other side. */
function Counterparts({ scene, date, caregiver, axis }: { scene: Scene; date: string; caregiver: string; axis: Axis }) {
  const past = scene.store.past.value;
  return past?.summary.changes.map((change) => {
    const other = past.side === "after" ? change.before : change.after;
    const title = `${scene.directory.patientName(change.patient)} ${past.side === "after" ? "was" : "goes"} here`;
    return change.kind !== "retimed" && other?.caregiver === caregiver && other.date === date ? (
      <div
        key={stopKey(change)}
        class="counterpart"
        title={title}
        style={{ left: `${100 * axis.share(other.start)}%` }}
      />
    ) : null;
  });
}

function Landing({ caregiver, axis }: { caregiver: string; axis: Axis }) {
  if (drag.value?.to !== caregiver) {
    return null;
  }
  const { stop, shiftMinutes } = drag.value;
  const shift = shiftMinutes * minuteMs;
  return <div class="landing" style={axis.box(ms(stop.start) + shift, ms(stop.end) + shift)} />;
}
