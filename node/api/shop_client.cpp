#include "node/api/shop_client.h"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <utility>

#include "agents/settings.h"
#include "node/api/recovery_answers.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr Duration kRepeatAfter = kMillisecond * 500;
constexpr Duration kStatusPollInterval = kMillisecond * 100;
/// The coordinator sends no heartbeat while it takes the rows of one request.
constexpr std::size_t kRowsPerRequest = AddOrders::kMaxRows / 2;

std::uint64_t random_token() {
  std::random_device source;
  return std::uniform_int_distribution<std::uint64_t>(1, UINT64_MAX / 2)(source);
}

std::vector<std::string> desk_endpoints(const ClusterConfig& cluster) {
  const auto standby = cluster.standbys.find("coordinator");
  if (standby == cluster.standbys.end()) return {cluster.desk};
  return {cluster.desk, standby->second.desk};
}

void check_choice(const std::string& order, const std::vector<Doubt>& chosen, bool allows_several) {
  const auto first = std::ranges::find(chosen, order, &Doubt::order_id);
  if (first == chosen.end()) {
    throw InputError(
        {},
        fmt::format("no such job of order {} waits for a person; takt status lists those that do",
                    quote(order)));
  }
  if (!allows_several && std::ranges::count(chosen, order, &Doubt::order_id) > 1) {
    throw InputError(
        {}, fmt::format("several jobs of order {} wait; name one, as --operation {}, or add --all",
                        quote(order), quote(first->operation)));
  }
}

}  // namespace

ShopClient::ShopClient(const StateDirectory& state, Options options)
    : cluster_(state.cluster()),
      options_(std::move(options)),
      keys_(state.node_directory("desk").keys()),
      timer_(loop_, [] {}),
      token_(random_token()) {}

void ShopClient::send(const std::string& frame) {
  if (desks_.empty()) {
    for (const std::string& endpoint : desk_endpoints(cluster_)) {
      desks_.emplace_back(loop_, ClusterConfig::Peer{endpoint, cluster_.coordinator().key}, keys_,
                          kRepeatAfter * 2, [this](std::string_view reply) { receive(reply); });
    }
  }
  for (Dialer& desk : desks_) desk.send(frame);
}

void ShopClient::receive(std::string_view frame) {
  const Reply reply = codec_.decode_reply(frame);
  // A reply with token 0 refuses a request that the server could not read.
  if (reply.token != token_ && reply.token != 0) return;
  if (!answer_ || answer_->try_later) answer_ = reply.answer;
}

void ShopClient::wait(Duration limit, const std::function<bool()>& done) {
  const Time deadline = link_time() + limit;
  loop_.run_until([&] {
    timer_.fire_by(deadline);
    return done() || link_time() >= deadline;
  });
}

void ShopClient::idle(Duration length) {
  wait(length, [] { return false; });
}

void ShopClient::note(const std::string& text) {
  if (given_notes_.insert(text).second) options_.on_note(text);
}

Answer ShopClient::ask(RequestBody body) {
  Answer answer = exchange(std::move(body));
  if (!answer.refusal.empty()) throw InputError({}, answer.refusal);
  return answer;
}

Answer ShopClient::exchange(RequestBody body) {
  std::string frame;
  try {
    frame = codec_.encode_request(
        {++token_, std::make_shared<RequestBody>(std::move(body)), options_.user});
  } catch (const WireError& error) {
    throw InputError({}, error.what());
  }
  std::string failure = fmt::format("the coordinator does not answer at {}; is the shop running?",
                                    fmt::join(desk_endpoints(cluster_), " or "));
  for (const Time deadline = link_time() + options_.timeout; link_time() < deadline;) {
    answer_.reset();
    send(frame);
    wait(kRepeatAfter, [&] { return answer_ && !answer_->try_later; });
    if (!answer_) continue;
    if (answer_->try_later) {
      failure = answer_->refusal + "; try again later";
      continue;
    }
    for (const std::string& text : answer_->notes) note(text);
    if (!answer_->read_only.empty()) note("the shop can only be read: " + answer_->read_only);
    return *answer_;
  }
  throw ShopUnavailable(failure);
}

Answer ShopClient::add_all(const OrderList& list) {
  Answer all;
  for (auto row = list.rows.begin(); row != list.rows.end();) {
    const auto end = row + std::min<std::ptrdiff_t>(kRowsPerRequest, list.rows.end() - row);
    const Answer part = exchange(AddOrders{{row, end}});
    all.now = part.now;
    all.orders.insert(all.orders.end(), part.orders.begin(), part.orders.end());
    all.notes.insert(all.notes.end(), part.notes.begin(), part.notes.end());
    all.added += part.added;
    all.amended += part.amended;
    if (!part.refusal.empty()) throw list.refusal_of(all.orders.size(), part.refusal);
    row = end;
  }
  return all;
}

Answer ShopClient::amend(AmendOrder amend) {
  if (const std::optional<Duration> due_in = std::exchange(amend.due_in, std::nullopt))
    amend.due = ask(ListOrders{.limit = 1}).now + *due_in;
  return ask(std::move(amend));
}

Answer ShopClient::change_machine(const ChangeMachine& change) {
  Answer answer = ask(change);
  const Time deadline = link_time() + options_.timeout;
  while (true) {
    const AgentEntry& machine = machine_entry(change.machine, answer, names());
    if (is_use_confirmed(machine)) return answer;
    const bool is_too_old = has_reported(machine) && !machine.beat.takes_changes;
    if (!machine.heard || is_too_old || link_time() >= deadline) break;
    idle(kStatusPollInterval);
    Answer later = ask(AskStatus());
    answer.now = later.now;
    answer.status = std::move(later.status);
  }
  answer.notes.push_back(
      fmt::format("the change is stored, but machine {} has not confirmed it, and works as before "
                  "until it does; takt status shows when it has",
                  quote(change.machine)));
  note(answer.notes.back());
  return answer;
}

Answer ShopClient::list(ListOrders list) {
  Answer all = ask(list);
  while (all.more) {
    list.from = *all.more;
    const Answer page = ask(list);
    all.orders.insert(all.orders.end(), page.orders.begin(), page.orders.end());
    all.more = page.more;
  }
  return all;
}

Answer ShopClient::fence(const std::string& machine, bool force) {
  const AgentEntry before = machine_entry(machine, ask(AskStatus()), names());
  if (before.heard && !before.fencing && !force) {
    throw InputError({}, fmt::format("machine {} is not silent; add --force to fence it anyway",
                                     quote(machine)));
  }
  // If a fence is in progress, its old epoch makes the request wait for it and not start another.
  const FenceMachine fence{machine, before.fencing ? before.epoch - 1 : before.epoch};
  const Time deadline = link_time() + options_.timeout;
  const auto is_silent_stage = [](const AgentEntry& agent) {
    return agent.address.role() == Address::Role::stage && !agent.heard;
  };
  while (true) {
    Answer answer = ask(fence);
    if (!machine_entry(machine, answer, names()).fencing) return answer;
    // A fence that every stage takes part in also waits for the commands on their way to machines.
    const bool is_stuck = std::ranges::any_of(answer.status.value().agents, is_silent_stage);
    if (link_time() >= deadline + (is_stuck ? Duration() : kMaxCommandLifetime)) break;
    idle(kStatusPollInterval);
  }
  throw std::runtime_error(
      "the fence is still waiting for some stages to answer; takt status shows which are silent");
}

std::vector<Doubt> ShopClient::decide(const DoubtChoice& choice, Verdict verdict) {
  const Answer before = ask(AskStatus());
  if (is_suspended(before.status.value()))
    throw ShopUnavailable("the shop is suspended until it is recovered; takt status says why");
  if (!choice.machine.empty()) machine_entry(choice.machine, before, names());
  std::vector<Doubt> doubts = before.status.value().doubts;
  std::erase_if(doubts, [&](const Doubt& doubt) {
    return (!choice.orders.empty() && std::ranges::count(choice.orders, doubt.order_id) == 0) ||
           (!choice.operation.empty() && doubt.operation != choice.operation) ||
           (!choice.machine.empty() && names().machines[doubt.machine] != choice.machine);
  });
  for (const std::string& order : choice.orders) check_choice(order, doubts, choice.all);

  DecideMany many{.verdict = verdict};
  for (const Doubt& doubt : doubts) many.legs.push_back(doubt.leg);
  // A coordinator of release 0.1 knows only the request for one job.
  if (many.legs.size() == 1) ask(Decide{many.legs.front(), verdict});
  if (many.legs.size() > 1) ask(std::move(many));
  if (verdict == Verdict::done && std::ranges::any_of(doubts, &Doubt::unverified))
    note("if a recovery rebuilt a job, its next operation is now in doubt; see takt status");
  return doubts;
}

}  // namespace takt
