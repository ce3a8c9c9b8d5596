using HhcEvents.Hosting;
using HhcEvents.Intake.Access;
using HhcEvents.Intake.Agencies;
using HhcEvents.Intake.Events;
using HhcEvents.Intake.Parking;
using HhcEvents.Intake.Privacy;
using HhcEvents.Intake.Studies;
using HhcEvents.Intake.Tables;
using Microsoft.Extensions.DependencyInjection;

namespace HhcEvents.Intake;

/// <summary>Turns what the outside sends into messages for the planner.</summary>
internal static class IntakeService
{
    public static Service Definition { get; } = new(
        "intake",
        services => services.AddSingleton<Reception>(),
        routes =>
        {
            AgencyRoutes.Map(routes);
            EventRoutes.Map(routes);
            TableRoutes.Map(routes);
            StudyRoutes.Map(routes);
            TokenRoutes.Map(routes);
            ErasureRoutes.Map(routes);
            RetryRoutes.Map(routes);
        });
}
