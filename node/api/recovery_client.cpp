#include "node/api/recovery_client.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "agents/settings.h"
#include "node/api/recovery_answers.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr Duration kRecoveryPollInterval = kMillisecond * 100;

/// The coordinator takes a heartbeat only if the journals at both ends fit what each has seen of
/// the other. So a heartbeat that came after `first` proves both of them sound.
bool is_proven_sound(Address address, const ShopStatus& first, const ShopStatus& latest) {
  const auto has_new_beat = [&](const AgentEntry& agent) {
    const auto before = std::ranges::find(first.agents, agent.address, &AgentEntry::address);
    return agent.heard && has_reported(agent) &&
           (before == first.agents.end() || before->beat.sent != agent.beat.sent);
  };
  bool has_proof = false;
  for (const AgentEntry& agent : latest.agents) {
    if (agent.address == Address::coordinator() || agent.journal_fault) continue;
    if (agent.address == address) return has_new_beat(agent);
    if (address != Address::coordinator() || !agent.heard) continue;
    // An old copy of the coordinator's journal may still fit a peer that has had no work since.
    if (!has_new_beat(agent)) return false;
    has_proof = true;
  }
  return has_proof;
}

/// Whether only time must pass, as for a fence that every stage takes part in.
bool needs_only_time(const AgentEntry& agent, const ShopStatus& status) {
  if (status.recovery.in_progress) return status.recovery.awaited.empty();
  return agent.fencing && std::ranges::none_of(status.agents, [](const AgentEntry& each) {
           return each.address.role() == Address::Role::stage && !each.heard;
         });
}

std::string unfinished_text(const AgentEntry& agent, const ShopStatus& status, const Names& names) {
  const std::string name = agent.address.text(names);
  if (!status.recovery.awaited.empty())
    return "the shop is still suspended: " +
           recovery_wait_text(status.recovery.awaited, status, names);
  if (agent.fencing)
    return fmt::format("the fence of {} waits for every stage; takt status shows which are silent",
                       name);
  if (!agent.heard)
    return fmt::format("{} is silent; start it, see its log, and run this again", name);
  if (agent.address == Address::coordinator() && !agent.journal_fault)
    return "the coordinator hears no other agent, so it cannot tell whether its journal is sound; "
           "start the others, and run this again";
  return fmt::format("{} has not shown that it works; run this again, with a longer --timeout",
                     name);
}

/// The silent agents without which the coordinator cannot recover itself or a stage.
std::vector<Address> missing_agents(const Recover& request, const ShopStatus& status,
                                    const Names& names) {
  const auto is_machine = [](const AgentEntry& agent) {
    return agent.address.role() == Address::Role::machine;
  };
  const auto needs_all = [&](const AgentEntry& agent) {
    return agent.journal_fault && !is_machine(agent);
  };
  std::vector<Address> missing;
  if (std::ranges::none_of(status.agents, needs_all)) return missing;
  for (const AgentEntry& agent : status.agents) {
    const bool is_left_out =
        is_machine(agent) &&
        (agent.fenced ||
         std::ranges::count(request.without, names.machines[agent.address.machine()]) > 0);
    const bool is_needed = !status.recovery.in_progress ||
                           std::ranges::count(status.recovery.awaited, agent.address) > 0;
    if (!agent.heard && is_needed && !is_left_out) missing.push_back(agent.address);
  }
  return missing;
}

void note_fault(ShopClient& client, const Recover& request, const AgentEntry& agent,
                const ShopStatus& status) {
  const Names& names = client.names();
  client.note(fmt::format("recovering {}, because {}", request.agent,
                          agent.journal_fault.value().text(names)));
  const std::vector<Address> missing = missing_agents(request, status, names);
  if (!missing.empty()) client.note(recovery_wait_text(missing, status, names));
}

std::uint64_t last_generation(const Answer& answer) {
  const std::optional<RecoveryReport>& last = answer.status.value().recovery.last;
  return last ? last->generation : 0;
}

}  // namespace

const AgentEntry& agent_entry(const std::string& address, const Answer& answer,
                              const Names& names) {
  std::vector<std::string> known;
  for (const AgentEntry& agent : answer.status.value().agents) {
    if (known.emplace_back(agent.address.text(names)) == address) return agent;
  }
  const auto with_role = std::ranges::find_if(
      known, [&](const std::string& each) { return each.ends_with("/" + address); });
  throw InputError(
      {}, fmt::format("the shop has no agent {}; {}", quote(address),
                      with_role != known.end() ? fmt::format("did you mean {}?", quote(*with_role))
                                               : suggest(address, known)));
}

Answer recover_agent(ShopClient& client, const Recover& request) {
  const Answer first = client.ask(AskStatus());
  const Address address = agent_entry(request.agent, first, client.names()).address;
  for (const std::string& machine : request.without) machine_entry(machine, first, client.names());

  const Time deadline = link_time() + client.timeout();
  Answer unproven = first;
  bool has_recovered = false;
  bool has_fault = false;
  // The request is sent only once the fault has been seen here, so that the result is known to be
  // new.
  for (Answer answer = first;;
       answer = client.ask(has_fault ? RequestBody(request) : AskStatus())) {
    const ShopStatus& status = answer.status.value();
    const AgentEntry& agent = agent_entry(request.agent, answer, client.names());
    if (!agent.journal_fault && !status.recovery.in_progress && is_suspended(status)) {
      throw InputError({},
                       "the coordinator's own journal cannot be trusted; run takt recover "
                       "coordinator, which also recovers every other agent that needs it");
    }
    has_fault = agent.journal_fault || status.recovery.in_progress;
    if (has_fault || agent.fencing) {
      if (agent.journal_fault) note_fault(client, request, agent, status);
      has_recovered = true;
      unproven = answer;
    } else if (is_proven_sound(address, unproven.status.value(), status)) {
      answer.repeated = !has_recovered;
      // A fence makes no report, and an earlier one must not be taken for its result.
      if (has_recovered && last_generation(answer) == last_generation(first))
        answer.status.value().recovery.last.reset();
      return answer;
    }
    if (link_time() >=
        deadline + (needs_only_time(agent, status) ? kMaxCommandLifetime : Duration()))
      throw std::runtime_error(unfinished_text(agent, status, client.names()));
    client.idle(kRecoveryPollInterval);
  }
}

}  // namespace takt
