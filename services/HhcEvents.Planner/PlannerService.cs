using HhcEvents.Hosting;
using HhcEvents.Optimizer.Recourse;
using HhcEvents.Planner.Deciding;
using HhcEvents.Planner.Previews;
using HhcEvents.Planner.Publishing;
using HhcEvents.Planner.Studies;
using Microsoft.Extensions.DependencyInjection;

namespace HhcEvents.Planner;

/// <summary>Decides, stores and publishes. It is the only writer of plans.</summary>
internal static class PlannerService
{
    public static Service Definition { get; } = new("planner", Register, PreviewRoutes.Map);

    // Hosted services stop in reverse order: no more is decided by the time the outbox closes.
    private static void Register(IServiceCollection services) => services
        .AddSingleton<Outbox>()
        .AddSingleton<Ledger>()
        .AddSingleton<Quarantine>()
        .AddSingleton(Efforts.Default)
        .AddSingleton<Casework>()
        .AddSingleton<IdleSearch>()
        .AddSingleton<Desks>()
        .AddHostedService(provider => provider.GetRequiredService<Outbox>())
        .AddHostedService<Inboxes>()
        .AddHostedService<Ticker>()
        .AddHostedService<StudyRunner>();
}
