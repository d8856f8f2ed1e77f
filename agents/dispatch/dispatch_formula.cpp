#include "agents/dispatch/dispatch_formula.h"

#include <algorithm>
#include <array>

namespace takt {
namespace {

struct DispatchTerm {
  std::string_view name;
  std::string_view summary;
  double (*value)(const Ticket& job, Time now, Duration unit);
};

double next_queue_term(const Ticket& job, Time /*now*/, Duration unit) {
  return job.next_queue / unit;
}

constexpr auto kDispatchTerms = std::to_array<DispatchTerm>({
    {"RD", "the order's arrival",
     [](const Ticket& job, Time, Duration unit) { return job.arrival.since_zero() / unit; }},
    {"DD", "its due date",
     [](const Ticket& job, Time, Duration unit) { return job.due.since_zero() / unit; }},
    {"CT", "the current time",
     [](const Ticket&, Time now, Duration unit) { return now.since_zero() / unit; }},
    {"PT", "this operation's mean time",
     [](const Ticket& job, Time, Duration unit) { return job.mean_time / unit; }},
    {"MT", "its time on this machine",
     [](const Ticket& job, Time, Duration unit) { return job.time / unit; }},
    {"ST", "its setup time if it ran next",
     [](const Ticket& job, Time, Duration unit) { return job.setup / unit; }},
    {"RT", "the mean work left, with this operation",
     [](const Ticket& job, Time, Duration unit) { return job.work_left / unit; }},
    {"aTPT", "the job's total mean work",
     [](const Ticket& job, Time, Duration unit) { return job.total_work / unit; }},
    {"RO", "the number of operations left, with this one",
     [](const Ticket& job, Time, Duration) { return static_cast<double>(job.operations_left); }},
    {"W", "the order's late_cost",
     [](const Ticket& job, Time, Duration) { return static_cast<double>(job.late_cost); }},
    {"NPT", "the next operation's mean time",
     [](const Ticket& job, Time, Duration unit) { return job.next_time / unit; }},
    {"WINQ", "the work that waits or runs at the next stage, per machine", next_queue_term},
});
constexpr auto kDispatchTermNames = names_of(kDispatchTerms);

}  // namespace

DispatchFormula::DispatchFormula(std::string_view text, TimeUnit unit,
                                 const SourceLocation& location)
    : formula_(text, kDispatchTermNames, location), unit_(length_of(unit)) {}

double DispatchFormula::operator()(const Ticket& job, Time now) const {
  return formula_([&](std::size_t term) { return kDispatchTerms[term].value(job, now, unit_); });
}

DispatchNeeds DispatchFormula::needs() const {
  const auto* next_queue =
      std::ranges::find(kDispatchTerms, &next_queue_term, &DispatchTerm::value);
  return {.next_queue = formula_.uses(next_queue - kDispatchTerms.begin())};
}

TermNames DispatchFormula::term_names() {
  return kDispatchTermNames;
}

std::vector<Listing> DispatchFormula::list_terms() {
  return listing_of(kDispatchTerms);
}

}  // namespace takt
