#include "agents/routing/routing_formula.h"

#include <array>

#include "agents/routing/rules.h"

namespace takt {
namespace {

/// What the terms of one option are read from.
struct TermInput {
  const Ticket* job;
  const Option* option;
  Time now;
  Duration unit;
};

struct RoutingTerm {
  enum class Source : std::uint8_t { job, forecast, busy_share };

  std::string_view name;
  std::string_view summary;
  double (*value)(const TermInput& in);
  Source source = Source::job;
};

double time_term(const TermInput& in) {
  return in.option->time / in.unit;
}

double backlog_term(const TermInput& in) {
  return in.option->backlog / in.unit;
}

/// A job with no due date counts as due now, so that a formula that aims at the due date takes the
/// earliest finish, as the named rules do. A date in the far future would favour the longest queue.
double due_term(const TermInput& in) {
  return (in.job->due == kNever ? in.now : in.job->due).since_zero() / in.unit;
}

constexpr auto kRoutingTerms = std::to_array<RoutingTerm>({
    {"PT", "this operation's time on the machine", time_term},
    {"MT", "the same as PT", time_term},
    {"ST", "its setup time there",
     [](const TermInput& in) { return in.option->forecast->setup / in.unit; },
     RoutingTerm::Source::forecast},
    {"WIQ", "all the work that waits or runs there", backlog_term, RoutingTerm::Source::forecast},
    {"WINQ", "the same as WIQ: that queue is the job's next", backlog_term,
     RoutingTerm::Source::forecast},
    {"AHEAD", "the part of that work that would go before the job",
     [](const TermInput& in) { return in.option->forecast->ahead / in.unit; },
     RoutingTerm::Source::forecast},
    {"REP", "the expected time until the machine is repaired",
     [](const TermInput& in) { return in.option->forecast->repair / in.unit; },
     RoutingTerm::Source::forecast},
    {"STAY", "the time until the operation would be done there",
     [](const TermInput& in) { return in.option->stay / in.unit; }, RoutingTerm::Source::forecast},
    {"BUSY", "the machine's recent busy share, from 0 to 1",
     [](const TermInput& in) { return static_cast<double>(in.option->forecast->busy_share); },
     RoutingTerm::Source::busy_share},
    {"MPT", "this operation's mean time over its machines",
     [](const TermInput& in) { return in.job->mean_time / in.unit; }},
    {"RD", "the order's arrival",
     [](const TermInput& in) { return in.job->arrival.since_zero() / in.unit; }},
    {"DD", "its due date, or the current time if it has none", due_term},
    {"CT", "the current time", [](const TermInput& in) { return in.now.since_zero() / in.unit; }},
    {"RT", "the mean work left, with this operation",
     [](const TermInput& in) { return in.job->work_left / in.unit; }},
    {"aTPT", "the job's total mean work",
     [](const TermInput& in) { return in.job->total_work / in.unit; }},
    {"RO", "the number of operations left, with this one",
     [](const TermInput& in) { return static_cast<double>(in.job->operations_left); }},
    {"W", "the order's late_cost",
     [](const TermInput& in) { return static_cast<double>(in.job->late_cost); }},
    {"NPT", "the next operation's mean time",
     [](const TermInput& in) { return in.job->next_time / in.unit; }},
});
constexpr auto kRoutingTermNames = names_of(kRoutingTerms);

}  // namespace

RoutingFormula::RoutingFormula(std::string_view text, TimeUnit unit, const SourceLocation& location)
    : formula_(text, kRoutingTermNames, location), unit_(length_of(unit)) {}

std::size_t RoutingFormula::choose(const RoutingInput& input) const {
  return routing::cheapest(
      input.options, [&](const Option& option) { return value_of(*input.job, option, input.now); });
}

double RoutingFormula::value_of(const Job& job, const Option& option, Time now) const {
  const Ticket ticket = job.ticket(option.operation, option.remaining_work);
  const TermInput input{&ticket, &option, now, unit_};
  return formula_([&](std::size_t term) { return kRoutingTerms[term].value(input); });
}

RoutingTraits RoutingFormula::traits() const {
  RoutingTraits traits{.basis = Basis::times};
  for (std::size_t term = 0; term < kRoutingTerms.size(); ++term) {
    const RoutingTerm::Source source = kRoutingTerms[term].source;
    if (source == RoutingTerm::Source::job || !formula_.uses(term)) continue;
    traits.basis = Basis::forecasts;
    traits.needs_busy_share |= source == RoutingTerm::Source::busy_share;
  }
  return traits;
}

TermNames RoutingFormula::term_names() {
  return kRoutingTermNames;
}

std::vector<Listing> RoutingFormula::list_terms() {
  return listing_of(kRoutingTerms);
}

}  // namespace takt
