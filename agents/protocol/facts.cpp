#include "agents/protocol/facts.h"

namespace takt {
namespace {

/// The part of a key that distinguishes a fact from others of its kind.
struct Subject {
  Address peer;
  std::uint64_t first = 0;
  std::uint64_t second = 0;
};

struct SubjectOf {
  Subject operator()(const Identity& /*only*/) const { return {}; }
  Subject operator()(const MachineWork& /*only*/) const { return {}; }
  Subject operator()(const Learned& /*only*/) const { return {}; }
  Subject operator()(const UserList& /*only*/) const { return {}; }
  Subject operator()(const EventLogState& /*only*/) const { return {}; }
  Subject operator()(const ArchiveTotals& /*only*/) const { return {}; }
  Subject operator()(const Expiry& /*only*/) const { return {}; }
  Subject operator()(const JournalState& /*only*/) const { return {}; }
  Subject operator()(const JournalPosition& /*only*/) const { return {}; }
  Subject operator()(const JournalFault& /*only*/) const { return {}; }
  Subject operator()(const Recovery& /*only*/) const { return {}; }
  Subject operator()(const PeerPosition& seen) const { return {seen.peer}; }
  Subject operator()(const Revise& revise) const { return {{}, revise.order}; }
  Subject operator()(const MachineUse& use) const { return {Address::of(use.machine)}; }
  Subject operator()(const EventCursor& cursor) const { return {Address::of(cursor.machine)}; }
  Subject operator()(const PendingEvent& pending) const { return {{}, pending.mark.count}; }
  Subject operator()(const HistoryEvent& event) const { return {{}, event.number}; }
  Subject operator()(const PastOrder& past) const { return {{}, past.state.number}; }
  Subject operator()(const LinkCount& count) const { return {count.peer}; }
  Subject operator()(const Outgoing& message) const { return {message.to, message.number}; }
  Subject operator()(const Fencing& fencing) const { return {Address::of(fencing.machine)}; }
  Subject operator()(const CancelledOrder& fact) const { return {{}, fact.order}; }
  Subject operator()(const OrderTerms& terms) const { return {{}, terms.number}; }
  Subject operator()(const OrderState& state) const { return {{}, state.number}; }
  Subject operator()(const Booking& booking) const {
    return {{}, booking.job.order, booking.job.part};
  }
  Subject operator()(const HeldJob& held) const {
    return {{}, held.job->id.order, held.job->id.part};
  }
  Subject operator()(const RoutedJob& routed) const {
    const Job& job = *routed.job;
    return {{}, job.id.order, std::uint64_t{job.id.part} << 32U | job.legs};
  }
};

}  // namespace

FactKey key_of(const Fact& fact) {
  const Subject subject = std::visit(SubjectOf(), fact);
  return {fact.index(), subject.peer, subject.first, subject.second};
}

}  // namespace takt
