#include "launch/emulation/supervisor.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "launch/emulation/bootstrap.h"

namespace takt {
namespace {

constexpr std::chrono::milliseconds kTickEvery{10};
/// Both are in link time.
constexpr Duration kHorizonAhead = kSecond;
constexpr Duration kShutdownTimeout = kSecond * 10;

}  // namespace

Supervisor::Supervisor(const Dependencies& dependencies, const LinkTiming& timing)
    : dependencies_(dependencies),

      clock_mapping_(dependencies.cluster->clock.local_mapping()),
      refusals_(kEmulatorNode),
      authenticator_(loop_, *dependencies.cluster),
      mesh_({&loop_, dependencies.cluster, &authenticator_, dependencies.codec, &refusals_},
            dependencies.state->node_directory(kEmulatorNode).keys(), timing,
            [this](const Letter& letter, Time /*arrived*/) { on_machine_message(letter); }),
      desk_(loop_, {dependencies.cluster->desk, dependencies.cluster->coordinator().key},
            dependencies.state->node_directory("desk").keys(), timing.max_message_delay(),
            [this](std::string_view frame) { on_coordinator_reply(frame); }),
      timer_(loop_, [this] { flush(); }),
      order_client_(*dependencies.scenario, dependencies.stored_machines->machines().checker(),
                    dependencies.options->stays_open),
      incarnation_(Address::desk(), order_client_),
      start_guard_(timing, link_time()) {}

void Supervisor::run() {
  loop_.every(kTickEvery, [this] { tick(); });
  flush();
  loop_.run_until([this] { return order_client_.is_done(); });
  flush();
  ended_ = clocks().shop;
}

/// The machines' time must never decrease, even if the system clock was set back across a restart.
Clocks Supervisor::clocks() const {
  const Clocks now = clock_mapping_.at(link_time());
  return {std::max(now.shop, dependencies_.stored_machines->last_start()), now.link};
}

void Supervisor::on_machine_message(const Letter& letter) {
  const bool is_start = std::holds_alternative<Start>(letter.message);
  if (letter.from != Address::of(letter.to.machine()) ||
      !(is_start || std::holds_alternative<Query>(letter.message))) {
    refusals_.note("a controller takes only a start or a query, and only from its own agent");
    return;
  }
  const Clocks now = clocks();
  if (is_start && !start_guard_.allows_start(now.link)) return;
  dependencies_.stored_machines->receive(letter, now.shop, reports_);
  flush();
}

void Supervisor::on_coordinator_reply(std::string_view frame) {
  const Reply reply = dependencies_.codec->decode_reply(frame);
  if (reply.token >= OrderClient::kTokenLimit) {
    status_answer_ = reply.answer;
    return;
  }
  if (reply.token == 0)
    throw std::runtime_error("the coordinator refuses: " + reply.answer->refusal);
  Message message = reply;
  incarnation_.receive(Address::coordinator(), message, clocks());
  flush();
}

void Supervisor::flush() {
  const Clocks now = clocks();
  EmulatedMachines& machines = dependencies_.stored_machines->machines();
  machines.advance(now.shop, reports_);
  for (const Letter& report : std::exchange(reports_, {})) mesh_.send(report);
  timer_.fire_by(clock_mapping_.link_deadline({machines.next_time().value_or(kNever), kNever}));

  // The order client waits until the shop clock starts, by which time the agents are up.
  if (now.link < clock_mapping_.origin.link) {
    timer_.fire_by(clock_mapping_.origin.link);
    return;
  }
  incarnation_.fire_alarms(now);
  for (const Letter& letter : std::exchange(incarnation_.effects().letters, {})) {
    desk_.send(dependencies_.codec->encode_request(std::get<Request>(letter.message)));
  }
  timer_.fire_by(clock_mapping_.link_deadline(incarnation_.next_alarms()));
}

void Supervisor::tick() {
  const Clocks now = clocks();
  start_guard_.note_running(now.link);
  handle_signals(now);
  dependencies_.agents->supervise(now.link);
  if (now.link - last_horizon_ > kHorizonAhead / 2) {
    last_horizon_ = now.link;
    dependencies_.stored_machines->move_horizon(clock_mapping_.at(now.link + kHorizonAhead).shop);
  }
  if (dependencies_.options->on_tick && now.link >= clock_mapping_.origin.link)
    call_on_tick(now.link);
  if (dependencies_.options->on_progress) {
    const OrderCounts& orders = order_client_.status().orders;
    dependencies_.options->on_progress(
        {now.shop, orders.completed + orders.cancelled + orders.scrapped,
         dependencies_.options->stays_open ? std::nullopt : order_client_.orders(),
         std::ssize(dependencies_.stored_machines->machines().attempts())});
  }
}

void Supervisor::handle_signals(Clocks now) {
  const bool signalled = dependencies_.signals->consume();
  if (now.link >= give_up_at_ || (signalled && was_interrupted())) {
    throw std::runtime_error(
        "the run was interrupted, and the coordinator gave no history to report");
  }
  if (!signalled) return;
  give_up_at_ = now.link + kShutdownTimeout;
  Turn turn(Address::desk(), now, incarnation_.effects());
  order_client_.stop_ordering(turn);
  flush();
}

void Supervisor::call_on_tick(Time link_now) {
  const std::shared_ptr<const Answer> status_answer = std::exchange(status_answer_, nullptr);
  dependencies_.options->on_tick(
      {link_now, dependencies_.agents, &dependencies_.stored_machines->machines(),
       status_answer && status_answer->status ? &*status_answer->status : nullptr});
  desk_.send(dependencies_.codec->encode_request(
      {OrderClient::kTokenLimit, std::make_shared<RequestBody>(AskStatus())}));
}

}  // namespace takt
