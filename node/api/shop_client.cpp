#include "node/api/shop_client.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "agents/settings.h"
#include "formats/scenario/sections.h"
#include "formats/tables/order_list.h"
#include "formats/text_file.h"
#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr Duration kRepeatAfter = kMillisecond * 500;
constexpr Duration kFencePollInterval = kMillisecond * 100;

}  // namespace

OrderFile OrderFile::read(const std::string& path, const SheetSettings& settings,
                          Scenario calendar) {
  OrderFile file;
  std::set<std::string> ids;
  bool has_arrivals = false;
  read_order_list(read_file(path), path, settings, calendar, [&](DocumentNode row, std::size_t) {
    const auto is_arrival = [](const DocumentNode& cell) { return cell.key == "arrival"; };
    has_arrivals |= std::erase_if(row.children, is_arrival) > 0;
    const Order order = read_order_without_product(row, calendar);
    if (!ids.insert(order.id).second)
      throw row.error("the order id " + quote(order.id) + " is repeated; give each order its own");
    file.rows.push_back(
        {row.location, {order.id, row.find("product")->value, order.due, {}, order.terms}});
  });
  file.notes = std::move(calendar.notes);
  if (has_arrivals)
    file.notes.push_back(path + ": its arrivals are not used, as these orders arrive now");
  return file;
}

ShopClient::ShopClient(const StateDirectory& state, Duration timeout)
    : cluster_(state.cluster()),
      timeout_(timeout),
      timer_(loop_, [] {}),
      desk_(loop_, {cluster_.desk, cluster_.coordinator().key}, state.node_directory("desk").keys(),
            kRepeatAfter * 2, [this](std::string_view frame) {
              const Reply reply = codec_.decode_reply(frame);
              // A reply with token 0 refuses a request that the server could not read.
              if (!answer_ && (reply.token == token_ || reply.token == 0)) answer_ = reply.answer;
            }) {}

void ShopClient::wait(Duration limit, const std::function<bool()>& done) {
  const Time deadline = link_time() + limit;
  loop_.run_until([&] {
    timer_.fire_by(deadline);
    return done() || link_time() >= deadline;
  });
}

Answer ShopClient::ask(RequestBody body) {
  std::string frame;
  try {
    frame = codec_.encode_request({++token_, std::make_shared<RequestBody>(std::move(body))});
  } catch (const WireError& error) {
    throw InputError({}, error.what());
  }
  std::string failure =
      fmt::format("the coordinator does not answer at {}; is the shop running?", cluster_.desk);
  for (const Time deadline = link_time() + timeout_; link_time() < deadline;) {
    answer_.reset();
    desk_.send(frame);
    wait(kRepeatAfter, [&] { return answer_ && !answer_->try_later; });
    if (!answer_) continue;
    if (answer_->refusal.empty()) return *answer_;
    if (!answer_->try_later) throw InputError({}, answer_->refusal);
    failure = answer_->refusal + "; try again later";
  }
  throw std::runtime_error(failure);
}

ShopClient::Added ShopClient::add_all(const OrderFile& file) {
  Added added;
  for (const auto& [location, order] : file.rows) {
    try {
      const Answer answer = ask(order);
      added.answer.now = answer.now;
      added.answer.orders.push_back(answer.orders.at(0));
      added.repeated += answer.repeated ? 1 : 0;
    } catch (const InputError& refusal) {
      throw InputError(
          location,
          fmt::format("{}. The {} orders above it are placed; fix the list and add it again",
                      refusal.what(), added.answer.orders.size()));
    }
  }
  return added;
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

AgentEntry ShopClient::entry_of(const std::string& machine, const Answer& answer) const {
  const Address address = Address::of(id_named(names().machines, "machine", machine, {}));
  const std::vector<AgentEntry>& agents = answer.status.value().agents;
  return agents.at(std::ranges::find(agents, address, &AgentEntry::address) - agents.begin());
}

Answer ShopClient::fence(const std::string& machine, bool force) {
  const AgentEntry before = entry_of(machine, ask(AskStatus()));
  if (before.heard && !before.fencing && !force) {
    throw InputError({}, fmt::format("machine {} is not silent; add --force to fence it anyway",
                                     quote(machine)));
  }
  // If a fence is in progress, its old epoch makes the request wait for it and not start another.
  const FenceMachine fence{machine, before.fencing ? before.epoch - 1 : before.epoch};
  const Time deadline = link_time() + timeout_;
  const auto is_silent_stage = [](const AgentEntry& agent) {
    return agent.address.role() == Address::Role::stage && !agent.heard;
  };
  while (true) {
    Answer answer = ask(fence);
    if (!entry_of(machine, answer).fencing) return answer;
    // A fence that every stage takes part in also waits for the commands on their way to machines.
    const bool is_stuck = std::ranges::any_of(answer.status.value().agents, is_silent_stage);
    if (link_time() >= deadline + (is_stuck ? Duration() : kMaxCommandLifetime)) break;
    wait(kFencePollInterval, [] { return false; });
  }
  throw std::runtime_error(
      "the fence is still waiting for some stages to answer; takt status shows which are silent");
}

void ShopClient::decide(const std::string& order, const std::string& operation, Verdict verdict) {
  std::vector<Doubt> doubts = ask(AskStatus()).status.value().doubts;
  std::erase_if(doubts, [&](const Doubt& doubt) {
    return doubt.order_id != order || (!operation.empty() && doubt.operation != operation);
  });
  if (doubts.empty()) {
    throw InputError(
        {},
        fmt::format("no such job of order {} waits for a person; takt status lists those that do",
                    quote(order)));
  }
  if (doubts.size() > 1) {
    throw InputError({}, fmt::format("several jobs of order {} wait; name one, as --operation {}",
                                     quote(order), quote(doubts.front().operation)));
  }
  ask(Decide{doubts.front().leg, verdict});
}

}  // namespace takt
