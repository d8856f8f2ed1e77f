// The part of the recovery's leader that answers clients.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "coordinator/recovery/recovery_leader.h"
#include "coordinator/recovery/recovery_report.h"
#include "coordinator/refusal.h"
#include "shop/rule_spec.h"
#include "shop/text.h"

namespace takt {
namespace {

std::vector<Address> agents_with_coordinator(const Directory& directory) {
  std::vector<Address> agents = directory.agents();
  agents.insert(agents.begin(), Address::coordinator());
  return agents;
}

Address agent_named(const std::string& name, const Directory& directory) {
  std::vector<std::string> known;
  for (const Address agent : agents_with_coordinator(directory)) {
    if (known.emplace_back(address_text(agent, directory)) == name) return agent;
  }
  throw Refusal(unknown_rule({name}, "agent", known).what(), RefusalKind::unknown);
}

void reply_to(const Request& request, Answer answer, Turn& turn) {
  answer.now = turn.now();
  turn.send(Address::desk(), Reply{request.token, std::make_shared<Answer>(std::move(answer))});
}

}  // namespace

bool RecoveryLeader::on_request(const Request& request, Turn& turn) {
  if (awaits_witnesses()) return false;
  try {
    const auto* recover = std::get_if<Recover>(request.body.get());
    if (recover != nullptr && on_recover(*recover, request, turn)) return true;
    if (is_serving()) return false;
    if (recover != nullptr || std::holds_alternative<AskStatus>(*request.body)) {
      answer_with_status(request, false, turn);
      return true;
    }
    if (is_suspended()) throw Refusal("the shop is being recovered", RefusalKind::conflict, true);
    const JournalFault reason{fault().value().reason, fault().value().detail};
    throw Refusal(
        fmt::format("the coordinator serves nothing, because {}; run `takt recover coordinator`",
                    reason.text({})),
        RefusalKind::conflict, true);
  } catch (const InputError& error) {
    Answer answer;
    Refusal::describe(error, answer);
    reply_to(request, std::move(answer), turn);
    return true;
  }
}

bool RecoveryLeader::on_recover(const Recover& recover, const Request& request, Turn& turn) {
  const Time now = turn.link_now();
  const Address agent = agent_named(recover.agent, *directory_);
  for (const std::string& name : recover.without) agent_named("machine/" + name, *directory_);
  if (is_suspended()) {
    for (const std::string& name : recover.without) {
      const MachineId machine = agent_named("machine/" + name, *directory_).machine();
      if (std::ranges::count(recovery_.without, machine) > 0) continue;
      recovery_.without.push_back(machine);
      turn.store(recovery_);
    }
    return false;
  }
  if (!fault_of(agent, now)) return false;

  std::vector<Address> faulty = agents_with_coordinator(*directory_);
  std::erase_if(faulty, [&](Address each) { return !fault_of(each, now); });
  if (faulty.front().role() == Address::Role::machine) {
    fence_machines(faulty, request, turn);
    return true;
  }
  recovery_.without = choose_left_out(recover, now);
  recovery_.user = request.user;
  turn.store(recovery_);
  answer_with_status(request, true, turn);
  suspend(next_generation(turn.now()), turn);
  return true;
}

/// Only the last of the fences is answered.
void RecoveryLeader::fence_machines(const std::vector<Address>& machines, const Request& request,
                                    Turn& turn) {
  std::vector<Letter> letters;
  Turn diverted = turn.diverted(letters);
  for (const auto& [name, machine] : directory_->machines) {
    const Address agent = Address::of(machine);
    if (std::ranges::count(machines, agent) == 0) continue;
    std::erase_if(letters, [&](const Letter& letter) {
      const auto* reply = std::get_if<Reply>(&letter.message);
      return reply != nullptr && reply->token == request.token;
    });
    const std::uint32_t epoch = epoch_of(agent);
    Message fence = Request{request.token, std::make_shared<RequestBody>(FenceMachine{name, epoch}),
                            request.user};
    JournalGuard::handle(Address::desk(), fence, diverted);
    if (epoch_of(agent) > epoch) peers_[agent].last_faulty = kNever;
  }
  for (Letter& letter : letters) turn.send(letter.to, std::move(letter.message));
}

std::vector<MachineId> RecoveryLeader::choose_left_out(const Recover& recover,
                                                       Time link_now) const {
  std::vector<MachineId> left_out;
  std::vector<std::string> silent_machines;
  for (const Address agent : directory_->agents()) {
    const std::string name = address_text(agent, *directory_);
    if (peer(agent).is_outdated) {
      throw Refusal(fmt::format("the agent {} is too old to take part in a recovery; install this "
                                "release on its computer",
                                quote(name)),
                    RefusalKind::conflict);
    }
    const bool is_heard = is_recent(peer(agent).last_heard, link_now);
    if (agent.role() == Address::Role::stage) {
      if (is_heard) continue;
      throw Refusal(
          fmt::format("a recovery needs every stage, and {} is silent; start it, on a new "
                      "computer if necessary",
                      quote(name)),
          RefusalKind::conflict, true);
    }
    const std::string machine = name.substr(name.find('/') + 1);
    const bool is_fenced = !is_heard && is_serving() && epoch_of(agent) > 0 && !seen_of(agent) &&
                           !resume_for(agent).keeps_jobs;
    if (is_fenced || std::ranges::count(recover.without, machine) > 0) {
      left_out.push_back(agent.machine());
    } else if (!is_heard) {
      silent_machines.push_back(quote(machine));
    }
  }
  if (silent_machines.empty()) return left_out;
  throw Refusal(
      fmt::format("a recovery needs every machine's agent, and these are silent: {}; start "
                  "them, or leave each out with --without, which fences it",
                  fmt::join(silent_machines, ", ")),
      RefusalKind::conflict, true);
}

void RecoveryLeader::answer_with_status(const Request& request, bool is_suspending,
                                        Turn& turn) const {
  ShopStatus status{.settings_version = settings_version_};
  for (const Address agent : agents_with_coordinator(*directory_)) {
    const bool is_heard =
        agent == turn.self() || is_recent(peer(agent).last_heard, turn.link_now());
    status.agents.push_back({.address = agent, .heard = is_heard, .beat = peer(agent).beat});
  }
  status.recovery.in_progress = is_suspending || is_suspended();
  if (status.recovery.in_progress) status.recovery.awaited = awaited();
  reply_to(request,
           {.repeated = !is_suspending && std::holds_alternative<Recover>(*request.body),
            .status = std::move(status)},
           turn);
}

void RecoveryLeader::annotate(ShopStatus& status, Time link_now) const {
  status.recovery.last = recovery_.last;
  for (AgentEntry& agent : status.agents) {
    agent.journal_fault = fault_of(agent.address, link_now);
    agent.heard = agent.heard || agent.journal_fault;
  }
}

}  // namespace takt
