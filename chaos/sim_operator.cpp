#include "chaos/sim_operator.h"

#include <algorithm>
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
    if (reply->token != kStatusToken || !reply->answer->status) return;
    request_fences(*reply->answer->status, turn);
    request_recovery(*reply->answer->status, turn);
    decide(*reply->answer->status, turn);
    return;
  }
  send_request(kStatusToken, AskStatus(), turn);
  turn.wake_at(turn.link_now() + kStatusPollEvery, {Wake::Reason::patience});
}

void SimOperator::request_fences(const ShopStatus& status, Turn& turn) {
  for (const AgentEntry& agent : status.agents) {
    if (agent.address.role() != Address::Role::machine ||
        to_fence_.erase(agent.address.machine()) == 0)
      continue;
    send_request(kCommandToken,
                 FenceMachine{names_->machines[agent.address.machine()], agent.epoch}, turn);
  }
}

/// It acts after a random delay, and sometimes does not wait for the machines that are silent.
void SimOperator::request_recovery(const ShopStatus& status, Turn& turn) {
  const auto faulty = std::ranges::find_if(
      status.agents, [](const AgentEntry& agent) { return agent.journal_fault.has_value(); });
  if (faulty == status.agents.end() && !status.recovery.in_progress) return;
  if (random_.chance(0.5)) return;
  Recover recover{
      (faulty != status.agents.end() ? faulty->address : Address::coordinator()).text(*names_)};
  if (random_.chance(0.3)) {
    for (const AgentEntry& agent : status.agents) {
      if (agent.address.role() == Address::Role::machine && !agent.heard)
        recover.without.push_back(names_->machines[agent.address.machine()]);
    }
  }
  send_request(kCommandToken, std::move(recover), turn);
}

void SimOperator::decide(const ShopStatus& status, Turn& turn) {
  // The checker must not count on a verdict about a doubt that the coordinator no longer has.
  const std::uint64_t generation = status.recovery.last ? status.recovery.last->generation : 0;
  if (audit_->is_spoiled(Address::coordinator()) || generation != audit_->generation()) return;
  for (const Doubt& doubt : status.doubts) {
    const Question question{doubt.order_id, doubt.leg, doubt.operation};
    if (!verdicts_.contains(question)) {
      const std::optional<Verdict> verdict = choose_verdict(doubt);
      if (!verdict) continue;
      verdicts_[question] = *verdict;
      checker_->note_verdict(doubt, *verdict);
    }
    send_request(kCommandToken, Decide{doubt.leg, verdicts_.at(question)}, turn);
  }
}

/// Returns nothing while the job is still on a machine.
std::optional<Verdict> SimOperator::choose_verdict(const Doubt& doubt) {
  using AttemptState = InvariantChecker::AttemptState;
  const AttemptState state = checker_->state_of(doubt);
  if (state == AttemptState::running) return std::nullopt;
  // After a recovery, one job can raise a question for each of its operations.
  if (random_.chance(doubt.unverified ? 0.015 : 0.05)) return Verdict::scrap;
  // A retry also says that the job has not gone beyond this operation.
  const bool may_retry = !doubt.unverified || checker_->is_latest_operation(doubt);
  if (state == AttemptState::failed || (may_retry && random_.chance(0.2))) return Verdict::retry;
  if (state != AttemptState::done) return Verdict::unstarted;
  return checker_->is_job_finished(doubt) && random_.chance(0.5) ? Verdict::finished
                                                                 : Verdict::done;
}

}  // namespace takt
