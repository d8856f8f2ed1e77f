// The part of the recovery's leader that answers clients.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "coordinator/recovery/recovery_leader.h"
#include "coordinator/recovery/recovery_report.h"
#include "coordinator/refusal.h"
#include "shop/limits.h"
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

}  // namespace

bool RecoveryLeader::on_request(const Request& request, Turn& turn) {
  const auto* recover = std::get_if<Recover>(request.body.get());
  if (awaits_witnesses() || (is_serving() && recover == nullptr)) return false;
  Answer answer;
  try {
    if (recover != nullptr) {
      answer = on_recover(*recover, request.user, turn);
    } else if (std::holds_alternative<AskStatus>(*request.body)) {
      answer.status = idle_status(is_suspended(), turn.link_now());
    } else {
      throw Refusal(reason_for_not_serving(), RefusalKind::conflict, true);
    }
  } catch (const InputError& error) {
    Refusal::describe(error, answer);
  }
  answer.now = turn.now();
  turn.send(Address::desk(), Reply{request.token, std::make_shared<Answer>(std::move(answer))});
  return true;
}

std::string RecoveryLeader::reason_for_not_serving() const {
  if (is_suspended()) return "the shop is being recovered; `takt recover` shows what it waits for";
  const JournalFault without_witness{fault().value().reason, fault().value().detail};
  return fmt::format("the coordinator serves nothing, because {}; run `takt recover coordinator`",
                     without_witness.text({}));
}

Answer RecoveryLeader::on_recover(const Recover& recover, const std::string& user, Turn& turn) {
  const Time now = turn.link_now();
  if (!user.empty() && !is_name(user))
    throw Refusal(fmt::format("a user's name is 1 to {} bytes of printable text", kLongestName));
  const Address agent = agent_named(recover.agent, *directory_);
  std::vector<MachineId> without;
  without.reserve(recover.without.size());
  for (const std::string& name : recover.without)
    without.push_back(agent_named("machine/" + name, *directory_).machine());

  if (is_suspended()) {
    leave_out(without, turn);
    return {.repeated = true, .status = idle_status(true, now)};
  }
  if (!fault_of(agent, now)) {
    return {.repeated = true,
            .status = is_serving() ? ask_service(AskStatus(), user, turn).status
                                   : idle_status(false, now)};
  }
  std::vector<Address> faulty = agents_with_coordinator(*directory_);
  std::erase_if(faulty, [&](Address each) { return !fault_of(each, now); });
  if (faulty.front().role() == Address::Role::machine) return fence_machines(faulty, user, turn);

  recovery_.without = choose_left_out(without, now);
  recovery_.user = user;
  turn.store(recovery_);
  suspend(next_generation(turn.now()), turn);
  return {.status = idle_status(true, now)};
}

void RecoveryLeader::leave_out(const std::vector<MachineId>& machines, Turn& turn) {
  for (const MachineId machine : machines) {
    if (std::ranges::count(recovery_.without, machine) > 0) continue;
    recovery_.without.push_back(machine);
    turn.store(recovery_);
  }
}

Answer RecoveryLeader::fence_machines(const std::vector<Address>& machines, const std::string& user,
                                      Turn& turn) {
  Answer answer;
  for (const Address machine : machines) {
    const std::uint32_t epoch = epoch_of(machine);
    answer = ask_service(Recover{address_text(machine, *directory_)}, user, turn);
    if (epoch_of(machine) > epoch) peers_[machine].last_faulty = kNever;
  }
  return answer;
}

Answer RecoveryLeader::ask_service(RequestBody body, const std::string& user, Turn& turn) {
  std::vector<Letter> letters;
  Turn diverted = turn.diverted(letters);
  Message request = Request{0, std::make_shared<RequestBody>(std::move(body)), user};
  JournalGuard::handle(Address::desk(), request, diverted);
  Answer answer;
  for (Letter& letter : letters) {
    // Other replies that go out in this turn are about orders, and have no status.
    if (const auto* reply = std::get_if<Reply>(&letter.message);
        reply != nullptr && reply->answer->status) {
      answer = *reply->answer;
    } else {
      turn.send(letter.to, std::move(letter.message));
    }
  }
  return answer;
}

std::vector<MachineId> RecoveryLeader::choose_left_out(const std::vector<MachineId>& without,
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
    const bool is_fenced = !is_heard && is_serving() && epoch_of(agent) > 0 && !seen_of(agent) &&
                           !resume_for(agent).keeps_jobs;
    if (is_fenced || std::ranges::count(without, agent.machine()) > 0) {
      left_out.push_back(agent.machine());
    } else if (!is_heard) {
      silent_machines.push_back(quote(name.substr(name.find('/') + 1)));
    }
  }
  if (silent_machines.empty()) return left_out;
  throw Refusal(
      fmt::format("a recovery needs every machine's agent, and these are silent: {}; start "
                  "them, or leave each out with --without, which fences it",
                  fmt::join(silent_machines, ", ")),
      RefusalKind::conflict, true);
}

ShopStatus RecoveryLeader::idle_status(bool is_recovering, Time link_now) const {
  ShopStatus status{.settings_version = settings_version_};
  for (const Address agent : agents_with_coordinator(*directory_)) {
    const bool is_heard =
        agent == Address::coordinator() || is_recent(peer(agent).last_heard, link_now);
    status.agents.push_back({.address = agent, .heard = is_heard, .beat = peer(agent).beat});
  }
  status.recovery.in_progress = is_recovering;
  if (is_recovering) status.recovery.awaited = awaited();
  return status;
}

void RecoveryLeader::annotate(ShopStatus& status, Time link_now) const {
  status.recovery.last = recovery_.last;
  for (AgentEntry& agent : status.agents) {
    agent.journal_fault = fault_of(agent.address, link_now);
    agent.heard = agent.heard || agent.journal_fault;
  }
}

}  // namespace takt
