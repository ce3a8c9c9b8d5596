import type { Stop } from "../../api/plan";
import { amount, duration, list } from "../../ui/words";
import type { Lane } from "../schedule/lanes";
import { isAtRisk } from "../schedule/StopBlock";
import { workloadOf } from "../schedule/workload";
import type { Scene } from "../store";
import { Facts } from "./Pane";

const mostCritical = 3;

const visitsAmong = (stops: Stop[]) => new Set(stops.map((stop) => stop.visit)).size;

export function DaySummary({ scene: { plan, directory }, date, lanes }: { scene: Scene; date: string; lanes: Lane[] }) {
  const routes = lanes.flatMap((lane) => lane.routes).filter((route) => route.date === date);
  const { stops, service, travel } = workloadOf(routes);
  const counts = {
    Visits: visitsAmong(stops),
    "Reported done": visitsAmong(stops.filter((stop) => stop.status === "completed")),
    "May be late": visitsAmong(stops.filter(isAtRisk)),
    Unserved: plan.unserved.filter((visit) => visit.date === date).length,
  };
  const critical = plan.criticalRoutes
    .filter((route) => route.date === date)
    .slice(0, mostCritical)
    .map((route) => `${directory.caregiverName(route.caregiver)} (${amount(route.replacementCost)})`);
  return (
    <>
      <dl class="counts">
        {Object.entries(counts).map(([name, number]) => (
          <div key={name}>
            <dt class="muted">{name}</dt>
            <dd>{number}</dd>
          </div>
        ))}
      </dl>
      <Facts
        of={{
          Care: duration(service),
          Travel: duration(travel),
          "In reserve": list(
            routes.filter((r) => r.kind === "reserve").map((r) => directory.caregiverName(r.caregiver)),
          ),
          "Costliest to replace": list(critical),
        }}
      />
    </>
  );
}
