// The part of the coordinator's service that changes machines and users.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "coordinator/coordinator_service.h"
#include "coordinator/refusal.h"
#include "shop/limits.h"
#include "shop/text.h"

namespace takt {
namespace {

// Each list travels whole in one message.
constexpr std::size_t kMaxMaintenances = 500;
constexpr std::size_t kMaxUsers = 2000;

/// Makes the change to `use`, and returns its events. There are none if nothing changes.
std::vector<HistoryEvent> apply_change(const ChangeMachine& change, MachineUse& use, Time now) {
  using Action = ChangeMachine::Action;
  std::vector<HistoryEvent> events;
  const auto add = [&](HistoryEvent::Type type, std::optional<Interval> window = std::nullopt) {
    events.push_back({.type = type, .time = now, .machine = use.machine, .window = window});
  };
  const auto cancel_overlapping = [&](Interval window) {
    std::erase_if(use.maintenance, [&](const Interval& each) {
      if (each.to <= window.from || window.to <= each.from) return false;
      add(HistoryEvent::Type::maintenance_cancelled, Interval{std::max(each.from, now), each.to});
      return true;
    });
  };
  const Interval& window = change.window;
  const bool has_window =
      change.action == Action::plan_maintenance || change.action == Action::cancel_maintenance;
  if (has_window && window.to <= window.from)
    throw Refusal("a maintenance must end after it begins");
  std::erase_if(use.maintenance, [&](const Interval& each) { return each.to <= now; });
  if (change.action == Action::drain) {
    if (!use.drained_since) add(HistoryEvent::Type::machine_drained);
    use.drained_since = use.drained_since.value_or(now);
  } else if (change.action == Action::resume) {
    if (std::exchange(use.drained_since, std::nullopt)) add(HistoryEvent::Type::machine_resumed);
    cancel_overlapping({now, now + Duration(1)});
  } else if (change.action == Action::cancel_maintenance) {
    cancel_overlapping(window);
  } else if (std::ranges::none_of(use.maintenance, [&](const Interval& each) {
               return each.from == window.from && each.to == window.to;
             })) {
    if (window.to > Time(kLongestTime))
      throw Refusal("a maintenance needs an end; drain the machine if that is not known");
    if (window.to <= now) throw Refusal("that maintenance would already be over");
    if (use.maintenance.size() >= kMaxMaintenances)
      throw Refusal(
          fmt::format("a machine may have {} maintenances ahead at most", kMaxMaintenances),
          RefusalKind::conflict);
    use.maintenance.insert(
        std::ranges::upper_bound(use.maintenance, window.from, {}, &Interval::from), window);
    add(HistoryEvent::Type::maintenance_planned, window);
  }
  return events;
}

bool is_token_hash(const std::string& text) {
  constexpr std::size_t kDigits = 64;
  return text.size() == kDigits && text.find_first_not_of("0123456789abcdef") == std::string::npos;
}

}  // namespace

MachineId CoordinatorService::machine_named(const std::string& name) const {
  try {
    return row_named(directory_->machines, name, {}, "machine").id;
  } catch (const InputError& error) {
    throw Refusal(error.what(), RefusalKind::unknown);
  }
}

Answer CoordinatorService::answer(const FenceMachine& fence, Call& call) {
  const MachineId machine = machine_named(fence.machine);
  if (membership_.fence(machine, fence.epoch, call.turn)) {
    // It may have lost its journal, with the events that were in it.
    history_.note_gap(machine, coordinator_.book().size(), call.turn);
    record(
        {.type = HistoryEvent::Type::machine_fenced, .time = call.turn.now(), .machine = machine},
        call);
  }
  return answer(AskStatus(), call);
}

/// `RecoveryLeader` passes it on only for a machine whose journal is faulty.
Answer CoordinatorService::answer(const Recover& recover, Call& call) {
  const std::string name = recover.agent.substr(recover.agent.find('/') + 1);
  const MachineId machine = machine_named(name);
  const std::vector<AgentEntry> agents = membership_.list_agents();
  const AgentEntry& agent = *std::ranges::find(agents, Address::of(machine), &AgentEntry::address);
  if (!agent.fencing) {
    record({.type = HistoryEvent::Type::agent_recovered,
            .time = call.turn.now(),
            .machine = machine,
            .detail = recover.agent},
           call);
  }
  return answer(FenceMachine{name, agent.epoch}, call);
}

Answer CoordinatorService::answer(const ChangeMachine& change, Call& call) {
  MachineUse use = membership_.use_of(machine_named(change.machine));
  std::vector<HistoryEvent> events = apply_change(change, use, call.turn.now());
  if (!events.empty()) {
    require_agents_take_changes();
    membership_.change_use(use, call.turn);
    coordinator_.set_use(use, call.turn);
  }
  for (HistoryEvent& event : events) record(std::move(event), call);
  Answer status = answer(AskStatus(), call);
  status.repeated = events.empty();
  return status;
}

void CoordinatorService::change_users(HistoryEvent::Type type, const User& user, Call& call) {
  ++users_.version;
  call.turn.store(users_);
  record({.type = type,
          .time = call.turn.now(),
          .detail = fmt::format("{} ({})", user.name, name_of(user.role))},
         call);
}

Answer CoordinatorService::answer(const AddUser& add, Call& call) {
  const User& user = add.user;
  if (!is_name(user.name))
    throw Refusal(fmt::format("a user's name is 1 to {} bytes of printable text", kLongestName));
  if (!is_token_hash(user.token_hash))
    throw Refusal("a token's hash is 64 hexadecimal digits in lower case");
  std::vector<User>& users = users_.users;
  auto place = std::ranges::lower_bound(users, user.name, {}, &User::name);
  if (place == users.end() || place->name != user.name) {
    if (users.size() >= kMaxUsers)
      throw Refusal(fmt::format("a shop may have {} users at most", kMaxUsers),
                    RefusalKind::conflict);
    place = users.insert(place, user);
    change_users(HistoryEvent::Type::user_added, user, call);
  } else if (std::exchange(place->role, user.role) != user.role) {
    change_users(HistoryEvent::Type::user_added, user, call);
  }
  return {.repeated = place->token_hash != user.token_hash, .users = users};
}

Answer CoordinatorService::answer(const RemoveUser& remove, Call& call) {
  std::vector<User>& users = users_.users;
  const auto found = std::ranges::find(users, remove.name, &User::name);
  if (found == users.end()) return {.repeated = true, .users = users};
  const User removed = std::move(*found);
  users.erase(found);
  change_users(HistoryEvent::Type::user_removed, removed, call);
  return {.users = users};
}

Answer CoordinatorService::answer(const ListUsers& /*list*/, Call& /*call*/) const {
  return {.users = users_.users};
}

}  // namespace takt
