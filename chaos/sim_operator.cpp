#include "chaos/sim_operator.h"

#include <utility>

#include "launch/emulation/order_client.h"

namespace takt {
namespace {

constexpr Duration kLookEvery = kMillisecond * 300;
constexpr std::uint64_t kLookToken = Customer::kTokens;
constexpr std::uint64_t kDeedToken = Customer::kTokens + 1;

void put_request(std::uint64_t token, Petition petition, Turn& turn) {
  turn.send(Address::coordinator(),
            Request{token, std::make_shared<Petition>(std::move(petition))});
}

}  // namespace

void Person::handle(Address /*from*/, Message& message, Turn& turn) {
  if (const auto* reply = std::get_if<Reply>(&message)) {
    if (reply->token == kLookToken) hear(reply->answer->status.value(), turn);
    return;
  }
  put_request(kLookToken, AskStatus(), turn);
  turn.wake_at(turn.link_now() + kLookEvery, {Wake::Reason::patience});
}

void Person::hear(const ShopStatus& status, Turn& turn) {
  for (const AgentEntry& agent : status.agents) {
    if (agent.address.role() != Address::Role::machine ||
        to_fence_.erase(agent.address.machine()) == 0)
      continue;
    put_request(kDeedToken, FenceMachine{names_->machines[agent.address.machine()], agent.epoch},
                turn);
  }
  for (const Doubt& doubt : status.doubts) {
    if (!verdicts_.contains(doubt.leg)) {
      const std::optional<Verdict> verdict = judge(doubt);
      if (!verdict) continue;
      verdicts_[doubt.leg] = *verdict;
      watch_->note_verdict(doubt, *verdict);
    }
    put_request(kDeedToken, Decide{doubt.leg, verdicts_.at(doubt.leg)}, turn);
  }
}

/// Nothing, while the machine is still at it.
std::optional<Verdict> Person::judge(const Doubt& doubt) {
  using Stand = PromiseWatch::Stand;
  const Stand stand = watch_->stand_of(doubt);
  if (stand == Stand::running) return std::nullopt;
  if (random_.chance(0.05)) return Verdict::scrap;
  if (stand == Stand::failed || random_.chance(0.2)) return Verdict::retry;
  return stand == Stand::done ? Verdict::done : Verdict::unstarted;
}

}  // namespace takt
