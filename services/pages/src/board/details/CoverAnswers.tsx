import type { Route } from "../../api/plan";
import { Icon } from "../../ui/Icon";
import type { Store } from "../store";

/** Records the answer that a dispatcher got by phone. */
export function CoverAnswers({ store, route: { caregiver, date, shift } }: { store: Store; route: Route }) {
  const answer = (name: string) => () => void store.report(name, { caregiver, date, shift });
  return (
    <div class="row">
      <button class="small" onClick={answer("cover.accepted")}>
        <Icon name="check" /> Accepted
      </button>
      <button class="small" onClick={answer("cover.declined")}>
        <Icon name="close" /> Declined
      </button>
    </div>
  );
}
