using Google.OrTools.Sat;
using HhcEvents.Contracts.Agencies;
using HhcEvents.Domain.Time;
using NodaTime;

namespace HhcEvents.Optimizer.Exact;

/// <summary>What patients ask: whole visits, in step, spaced, in order, and from few and welcome people.</summary>
internal sealed class VisitConstraints
{
    private readonly Formulation _formulation;
    private readonly CpModel _model;
    private readonly ILookup<Job, Offer> _offers;

    public VisitConstraints(Formulation formulation, IEnumerable<Network> networks)
    {
        (_formulation, _model) = (formulation, formulation.Model);
        _offers = networks
            .SelectMany(network =>
                network.Serves.Select(serves => new Offer(serves.Key, network.Duty.Caregiver?.Id, serves.Value)))
            .ToLookup(offer => offer.Job);
        formulation.Choices.Series.ForEach(AddSeries);
        formulation.Cost.AddTerm(Unserved, Formulation.Money(formulation.Prices.Unserved));
        foreach (var occasions in IsServed.Keys.GroupBy(occasion => occasion.Visit.Patient))
        {
            foreach (var occasion in occasions)
            {
                AddStaff(occasion);
                AddTiming(occasion);
                AddOrder(occasion, occasions);
            }

            var offers = occasions.SelectMany(occasion => occasion.Jobs).SelectMany(job => _offers[job]);
            AddPeople(formulation.Choices.Agency.Patients[occasions.Key], [.. offers]);
        }
    }

    public Dictionary<Occasion, BoolVar> IsServed { get; } = [];

    /// <summary>The priorities of the visits left unserved, added up.</summary>
    public LinearExprBuilder Unserved { get; } = LinearExpr.NewBuilder();

    private void AddSeries(Series series)
    {
        series.Occasions.ForEach(occasion => IsServed[occasion] = _formulation.Bool());
        var missed = _formulation.Int(0, series.Visits.Count);
        _model.Add(
            LinearExpr.Sum(series.Occasions.Select(occasion => IsServed[occasion])) + missed == series.Visits.Count);
        Unserved.AddTerm(missed, series.Visits[0].Care.Priority);
    }

    private void AddStaff(Occasion occasion)
    {
        foreach (var job in occasion.Jobs)
        {
            _model.Add(LinearExpr.Sum(_offers[job].Select(offer => offer.Taken)) == IsServed[occasion]);
            var (least, most) = job.Need.StartsAfter;
            if (job.Slot > 0)
            {
                _model.AddLinearConstraint(_formulation.Start[job] - _formulation.Start[occasion.Jobs[0]], least, most);
            }
        }

        var own = occasion.Jobs.SelectMany(job => _offers[job]).Where(offer => offer.Caregiver is not null);
        foreach (var ofOne in own.GroupBy(offer => offer.Caregiver, offer => offer.Taken))
        {
            _model.AddAtMostOne(ofOne);
        }
    }

    private void AddTiming(Occasion occasion)
    {
        var (choices, prices) = (_formulation.Choices, _formulation.Prices);
        if (occasion.Visit.PreferredWindow(occasion.Day, choices.Agency.Calendar) is { } preferred)
        {
            var (start, served) = (_formulation.Start[occasion.Jobs[0]], IsServed[occasion]);
            var early = _formulation.Excess(choices.Clock(preferred.From) - start, choices.Horizon, served);
            var late = _formulation.Excess(start - choices.Clock(preferred.Until), choices.Horizon, served);
            _formulation.Cost.AddTerm(early, Formulation.Money(prices.EarlyPerMinute));
            _formulation.Cost.AddTerm(late, Formulation.Money(prices.LatePerMinute));
        }
    }

    private void AddOrder(Occasion occasion, IEnumerable<Occasion> ofPatient)
    {
        var (visit, served) = (occasion.Visit, IsServed[occasion]);
        var free = visit.Care.PerWeek is null ? 0 : visit.Care.MinDaysBetween;
        bool IsJustBefore(LocalDate day) => day <= occasion.Day && Period.DaysBetween(day, occasion.Day) <= free;

        var crowded = ofPatient.Where(other => other.Visit.Care.Id == visit.Care.Id && IsJustBefore(other.Day));
        _model.AddAtMostOne(crowded.Select(other => IsServed[other]));
        if (_formulation.Choices.Situation.History.LastVisits.TryGetValue((visit.Patient, visit.Care.Id), out var last)
            && last < occasion.Day
            && IsJustBefore(last))
        {
            _model.Add(served == 0);
        }

        var earlier =
            ofPatient.Where(other => other.Day == occasion.Day && other.Visit.Care.Id == visit.Care.After?.Care);
        foreach (var job in earlier.SelectMany(other => other.Jobs))
        {
            var allowed = _formulation.Start[job] + job.Need.Minutes + visit.Care.After!.Minutes;
            _model.Add(_formulation.Start[occasion.Jobs[0]] >= allowed).OnlyEnforceIf([served, IsServed[job.Occasion]]);
        }
    }

    private void AddPeople(Patient patient, List<Offer> offers)
    {
        var prices = _formulation.Prices;
        var others = offers.Where(offer => patient.Preferred.Count > 0 && !patient.Preferred.Contains(offer.Caregiver));
        foreach (var offer in others)
        {
            _formulation.Cost.AddTerm(offer.Taken, Formulation.Money(prices.NotPreferred));
        }

        var own = offers.FindAll(offer => offer.Caregiver is not null);
        if (prices.NewCaregiver > 0)
        {
            var strangers = own.Where(offer => !patient.KnownCaregivers.Contains(offer.Caregiver)
                && !_formulation.Choices.Situation.History.Acquaintances.Contains((patient.Id, offer.Caregiver!)));
            _formulation.Cost.AddTerm(Faces(strangers), Formulation.Money(prices.NewCaregiver));
        }

        foreach (var week in own.GroupBy(offer => AgencyCalendar.MondayOf(offer.Job.Occasion.Day)))
        {
            if (patient.MaxCaregivers is { } most)
            {
                _model.Add(Faces(week) <= most);
            }

            foreach (var (skill, cap) in patient.MaxCaregiversBySkill ?? new Dictionary<string, int>())
            {
                _model.Add(Faces(week.Where(offer => offer.Job.Need.Skill == skill)) <= cap);
            }
        }
    }

    private LinearExpr Faces(IEnumerable<Offer> offers) =>
        LinearExpr.Sum(offers.GroupBy(offer => offer.Caregiver, offer => offer.Taken).Select(_formulation.Any));

    /// <param name="Caregiver">Null is an external nurse.</param>
    private sealed record Offer(Job Job, string? Caregiver, BoolVar Taken);
}
