#include "agents/recovery/suspended_journal.h"

#include <algorithm>

namespace takt {
namespace {

/// A page has about this many units of `size_of`. A unit is at most a few hundred bytes.
constexpr std::size_t kPageSize = 2000;

std::size_t size_of(const Part& part) {
  std::size_t size = 1;
  for (const Operation& operation : part.operations) size += 1 + operation.times.size();
  return size;
}

std::size_t size_of(const Revise& revise) {
  std::size_t size = 1;
  for (const Part& part : revise.spec->product->parts) size += size_of(part);
  return size;
}

/// A rough measure of the fact's size on the wire.
std::size_t size_of(const Fact& fact) {
  if (const auto* held = std::get_if<HeldJob>(&fact)) return size_of(*held->job->part);
  if (const auto* routed = std::get_if<RoutedJob>(&fact)) return size_of(*routed->job->part);
  if (const auto* revise = std::get_if<Revise>(&fact)) return size_of(*revise);
  const auto* outgoing = std::get_if<Outgoing>(&fact);
  if (outgoing == nullptr) return 1;
  const Message& message = outgoing->contents->message;
  if (const auto* handover = std::get_if<Handover>(&message)) return size_of(*handover->job->part);
  const auto* revise = std::get_if<Revise>(&message);
  return revise != nullptr ? size_of(*revise) : 1;
}

bool survives_reset(const Fact& fact, bool keeps_jobs, bool is_faulty) {
  if (is_any_of<LinkCount, Outgoing, RoutedJob, Fencing, PeerPosition, JournalFault>(fact))
    return false;
  if (is_any_of<HeldJob, MachineWork, CancelledOrder, Revise>(fact)) return keeps_jobs;
  return !is_faulty || !is_any_of<JournalPosition, EventLogState, PendingEvent>(fact);
}

}  // namespace

FactList page_of(const std::vector<Fact>& facts, std::uint64_t first) {
  FactList page;
  std::size_t size = 0;
  for (std::size_t next = first; next < facts.size(); ++next) {
    size += size_of(facts[next]);
    if (size > kPageSize && !page.facts.empty()) break;
    page.facts.push_back(facts[next]);
  }
  return page;
}

void reset_journal(const std::vector<Fact>& facts, const Resume& resume, Turn& turn) {
  const bool is_faulty = find_fact<JournalFault>(facts) != nullptr;
  for (const Fact& fact : facts) {
    if (!survives_reset(fact, resume.keeps_jobs, is_faulty)) turn.erase(key_of(fact));
  }
  JournalState state{resume.generation, resume.generation, resume.preamble};
  // A faulty journal disowns its past, so that any peer that still remembers it says so.
  if (!is_faulty) state.ancestors = fact_or_empty<JournalState>(facts).ancestors;
  turn.store(std::move(state));

  auto identity = fact_or_empty<Identity>(facts);
  for (const auto& [machine, epoch] : resume.epochs) {
    if (Address::of(machine) == turn.self()) {
      identity.epoch = epoch;
    } else if (turn.self().role() != Address::Role::machine) {
      turn.store(LinkCount{Address::of(machine), epoch});
    }
  }
  turn.store(identity);
}

}  // namespace takt
