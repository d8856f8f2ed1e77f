#include "chaos/sim_operator.h"

#include <utility>

#include "launch/emulation/order_client.h"

namespace takt {
namespace {

constexpr Duration kStatusPollEvery = kMillisecond * 300;
constexpr std::uint64_t kStatusToken = OrderClient::kTokenLimit;
constexpr std::uint64_t kCommandToken = OrderClient::kTokenLimit + 1;

void send_request(std::uint64_t token, RequestBody body, Turn& turn) {
  turn.send(Address::coordinator(), Request{token, std::make_shared<RequestBody>(std::move(body))});
}

}  // namespace

void SimOperator::handle(Address /*from*/, Message& message, Turn& turn) {
  if (const auto* reply = std::get_if<Reply>(&message)) {
    if (reply->token == kStatusToken) on_status(reply->answer->status.value(), turn);
    return;
  }
  send_request(kStatusToken, AskStatus(), turn);
  turn.wake_at(turn.link_now() + kStatusPollEvery, {Wake::Reason::patience});
}

void SimOperator::on_status(const ShopStatus& status, Turn& turn) {
  for (const AgentEntry& agent : status.agents) {
    if (agent.address.role() != Address::Role::machine ||
        to_fence_.erase(agent.address.machine()) == 0)
      continue;
    send_request(kCommandToken,
                 FenceMachine{names_->machines[agent.address.machine()], agent.epoch}, turn);
  }
  for (const Doubt& doubt : status.doubts) {
    if (!verdicts_.contains(doubt.leg)) {
      const std::optional<Verdict> verdict = choose_verdict(doubt);
      if (!verdict) continue;
      verdicts_[doubt.leg] = *verdict;
      checker_->note_verdict(doubt, *verdict);
    }
    send_request(kCommandToken, Decide{doubt.leg, verdicts_.at(doubt.leg)}, turn);
  }
}

/// Returns nothing while the attempt is still running.
std::optional<Verdict> SimOperator::choose_verdict(const Doubt& doubt) {
  using AttemptState = InvariantChecker::AttemptState;
  const AttemptState state = checker_->state_of(doubt);
  if (state == AttemptState::running) return std::nullopt;
  if (random_.chance(0.05)) return Verdict::scrap;
  if (state == AttemptState::failed || random_.chance(0.2)) return Verdict::retry;
  return state == AttemptState::done ? Verdict::done : Verdict::unstarted;
}

}  // namespace takt
