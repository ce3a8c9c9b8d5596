using HhcEvents.Hosting;
using HhcEvents.Intake.Access;
using HhcEvents.Intake.Agencies;
using HhcEvents.Intake.Calendars;
using HhcEvents.Intake.Events;
using HhcEvents.Intake.Fhir;
using HhcEvents.Intake.Parking;
using HhcEvents.Intake.Privacy;
using HhcEvents.Intake.Studies;
using HhcEvents.Intake.Tables;
using HhcEvents.Intake.Telephone;
using Microsoft.Extensions.DependencyInjection;

namespace HhcEvents.Intake;

/// <summary>Turns what the outside sends into messages for the planner.</summary>
internal static class IntakeService
{
    public static Service Definition { get; } = new(
        "intake",
        services => services
            .AddSingleton<Reception>()
            .AddSingleton<Decisions>()
            .AddSingleton<FhirDesk>()
            .AddSingleton<EhrChanges>()
            .AddSingleton<FhirRoutes>()
            .AddSingleton<Pins>()
            .AddSingleton<Switchboard>()
            .AddHostedService<CoverTexts>(),
        routes =>
        {
            AgencyRoutes.Map(routes);
            EventRoutes.Map(routes);
            FhirRoutes.Map(routes);
            VoiceRoutes.Map(routes);
            CalendarLinkRoutes.Map(routes);
            TableRoutes.Map(routes);
            StudyRoutes.Map(routes);
            TokenRoutes.Map(routes);
            ErasureRoutes.Map(routes);
            RetryRoutes.Map(routes);
        });
}
