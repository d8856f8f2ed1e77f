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
