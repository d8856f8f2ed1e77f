#include "chaos/sim_operator.h"

#include <utility>

#include "launch/emulation/order_client.h"

namespace takt {
namespace {

constexpr Duration kLookEvery = kMillisecond * 300;
constexpr std::uint64_t kLookToken = OrderClient::kTokens;
constexpr std::uint64_t kDeedToken = OrderClient::kTokens + 1;

void put_request(std::uint64_t token, RequestBody body, Turn& turn) {
  turn.send(Address::coordinator(), Request{token, std::make_shared<RequestBody>(std::move(body))});
}

}  // namespace

void SimOperator::handle(Address /*from*/, Message& message, Turn& turn) {
  if (const auto* reply = std::get_if<Reply>(&message)) {
    if (reply->token == kLookToken) on_status(reply->answer->status.value(), turn);
    return;
  }
  put_request(kLookToken, AskStatus(), turn);
  turn.wake_at(turn.link_now() + kLookEvery, {Wake::Reason::patience});
}

void SimOperator::on_status(const ShopStatus& status, Turn& turn) {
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
std::optional<Verdict> SimOperator::judge(const Doubt& doubt) {
  using AttemptState = InvariantChecker::AttemptState;
  const AttemptState stand = watch_->state_of(doubt);
  if (stand == AttemptState::running) return std::nullopt;
  if (random_.chance(0.05)) return Verdict::scrap;
  if (stand == AttemptState::failed || random_.chance(0.2)) return Verdict::retry;
  return stand == AttemptState::done ? Verdict::done : Verdict::unstarted;
}

}  // namespace takt
