using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using HhcEvents.Domain.Plans;

namespace HhcEvents.Domain.Auditing;

/// <summary>Holds a plan against every rule. It shares no logic with the search, so one bug cannot fool both.</summary>
internal static class Audit
{
    /// <summary>Most events need no repair. Their plan is asked about before the search and after it.</summary>
    private static readonly ConditionalWeakTable<Situation, StrongBox<ImmutableArray<Violation>>> OfOwnPlan = [];

    /// <summary>The rules that <paramref name="next"/> breaks as the successor of the situation's plan.</summary>
    public static ImmutableArray<Violation> Check(Situation situation, Plan next) =>
        next.Routes.SequenceEqual(situation.Plan.Routes) && next.Unserved.SequenceEqual(situation.Plan.Unserved)
            ? OfOwnPlan.GetValue(situation, static own => new(CheckEveryRule(own, own.Plan))).Value
            : CheckEveryRule(situation, next);

    private static ImmutableArray<Violation> CheckEveryRule(Situation situation, Plan next)
    {
        var plan = new PlanView(situation, next.Routes);
        var findings = new Findings(situation.Agency.Calendar);

        // First, because it finds which stops are the past, and every other rule asks.
        new PastRules(plan, findings).Check();
        new CoverageRules(plan, findings).Check(next.Unserved);
        new VisitRules(plan, findings).Check();
        new PatientRules(plan, findings).Check();
        new RouteRules(plan, findings).Check();
        new CoverRules(plan, findings).Check();
        new WorkRules(plan, findings).Check();
        if (findings.HasFault(Rule.Travel) || findings.HasFault(Rule.InStep))
        {
            // A loop cannot be timed, so it always shows as one of those two.
            Loops.Name(plan, findings);
        }

        return findings.All();
    }
}
