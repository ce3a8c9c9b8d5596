using HhcEvents.Feed.Agencies;
using HhcEvents.Feed.Calendars;
using HhcEvents.Feed.Exports;
using HhcEvents.Feed.Fhir;
using HhcEvents.Feed.Figures;
using HhcEvents.Feed.History;
using HhcEvents.Feed.Live;
using HhcEvents.Feed.Pages;
using HhcEvents.Feed.Plans;
using HhcEvents.Feed.Reference;
using HhcEvents.Feed.Studies;
using HhcEvents.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace HhcEvents.Feed;

/// <summary>Answers queries, streams updates and serves the pages. It writes nothing.</summary>
internal static class FeedService
{
    public static Service Definition { get; } = new(
        "feed",
        services => services.AddSingleton<Tails>().AddHostedService(provider => provider.GetRequiredService<Tails>()),
        routes =>
        {
            AgencyRoutes.Map(routes);
            PlanRoutes.Map(routes);
            HistoryRoutes.Map(routes);
            FigureRoutes.Map(routes);
            RejectedRoutes.Map(routes);
            SheetRoutes.Map(routes);
            StudyRoutes.Map(routes);
            VerificationRoutes.Map(routes);
            AppointmentRoutes.Map(routes);
            CalendarRoutes.Map(routes);
            ReferenceRoutes.Map(routes);
            UpdateStream.Map(routes);
            PageRoutes.Map(routes);
        });
}
