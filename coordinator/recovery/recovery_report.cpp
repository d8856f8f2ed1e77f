#include "coordinator/recovery/recovery_report.h"

#include <fmt/format.h>

#include <algorithm>

#include "shop/text.h"

namespace takt {
namespace {

void explain_coordinator(JournalFault::Reason reason, std::vector<std::string>& unknown) {
  const char* lost = reason == JournalFault::Reason::missing   ? "the lost journal"
                     : reason == JournalFault::Reason::damaged ? "the damaged part of the journal"
                                                               : "the lost part of the journal";
  unknown.push_back(fmt::format(
      "orders that were only in {}, with no job on the floor, are not in the book: those in the "
      "pool, in doubt or closed. Compare `takt order list` with your own records, and add an order "
      "again only if it was not made",
      lost));
  unknown.push_back(fmt::format(
      "the history lacks the events that were in {}, and may use their numbers again", lost));
  unknown.emplace_back(
      "a cancellation, amendment, pause or drain that had not reached the floor may be undone");
  unknown.emplace_back(
      "users may be missing, and removed users may be back. Check them with `takt user list`");
}

}  // namespace

std::string address_text(Address agent, const Directory& directory) {
  for (const Directory::StageMachines& stage : directory.stages) {
    if (Address::of(stage.id) == agent) return "stage/" + stage.name;
  }
  for (const Directory::NamedMachine& machine : directory.machines) {
    if (Address::of(machine.id) == agent) return "machine/" + machine.name;
  }
  return "coordinator";
}

void explain_recovery(const Directory& directory, const FloorSurvey& survey,
                      RecoveryReport& report) {
  std::vector<std::string>& unknown = report.unknown;
  if (const auto fault = survey.faults().find(Address::coordinator());
      fault != survey.faults().end()) {
    report.orders_may_be_missing = true;
    explain_coordinator(fault->second, unknown);
  }
  if (report.rebuilt_orders > 0) {
    unknown.emplace_back(
        "an order that was rebuilt from its jobs has no promise, and may have lost its cost of "
        "rejection and the pieces that were scrapped");
  }
  for (const std::string& id : report.abandoned_orders) {
    unknown.push_back(fmt::format(
        "order {} is cancelled, because the route of one of its parts is in no journal and not in "
        "the catalogue. Add the rest of its work as a new order",
        quote(id)));
  }
  for (const auto& [name, machine] : directory.machines) {
    if (!survey.faults().contains(Address::of(machine))) continue;
    unknown.push_back(fmt::format(
        "what machine {} is set up for, and any events that it had not yet reported", quote(name)));
  }
  if (report.doubted_jobs > 0) {
    unknown.push_back(fmt::format("how far {} had come. A person must decide",
                                  report.doubted_jobs == 1
                                      ? std::string("1 job")
                                      : fmt::format("{} jobs", report.doubted_jobs)));
  }
}

}  // namespace takt
