#include "launch/emulation/supervisor.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "launch/emulation/bootstrap.h"

namespace takt {
namespace {

constexpr std::chrono::milliseconds kTickEvery{10};
/// In link time.
constexpr Duration kHorizonAhead = kSecond;
constexpr Duration kWindUpPatience = kSecond * 10;

}  // namespace

Supervisor::Supervisor(const Dependencies& dependencies, const LinkTiming& timing)
    : dependencies_(dependencies),

      clock_mapping_(dependencies.cluster->clock.local_mapping()),
      refusals_(kFloor),
      authenticator_(loop_, *dependencies.cluster),
      mesh_({&loop_, dependencies.cluster, &authenticator_, dependencies.codec, &refusals_},
            dependencies.state->node_directory(kFloor).keys(), timing,
            [this](const Letter& letter, Time /*arrived*/) { hear_machine(letter); }),
      desk_(loop_, {dependencies.cluster->desk, dependencies.cluster->coordinator().key},
            dependencies.state->node_directory("desk").keys(), timing.max_letter_delay(),
            [this](std::string_view frame) { hear_coordinator(frame); }),
      timer_(loop_, [this] { settle(); }),
      order_client_(*dependencies.scenario, dependencies.floor->floor().watch(),
                    dependencies.options->stays),
      hosted_(Address::desk(), order_client_),
      start_guard_(timing, link_time()) {}

void Supervisor::run() {
  loop_.every(kTickEvery, [this] { tick(); });
  settle();
  loop_.run_until([this] { return order_client_.is_done(); });
  settle();
  ended_ = clocks().shop;
}

/// The floor's time never falls, even if the system's clock was set back across a restart.
Clocks Supervisor::clocks() const {
  const Clocks now = clock_mapping_.at(link_time());
  return {std::max(now.shop, dependencies_.floor->last_start()), now.link};
}

void Supervisor::hear_machine(const Letter& letter) {
  const bool is_start = std::holds_alternative<Start>(letter.message);
  if (letter.from != Address::of(letter.to.machine()) ||
      !(is_start || std::holds_alternative<Query>(letter.message))) {
    refusals_.note("a controller takes only a start or a query, and only from its own agent");
    return;
  }
  const Clocks now = clocks();
  if (is_start && !start_guard_.allows_start(now.link)) return;
  dependencies_.floor->receive(letter, now.shop, reports_);
  settle();
}

void Supervisor::hear_coordinator(std::string_view frame) {
  const Reply reply = dependencies_.codec->decode_reply(frame);
  if (reply.token >= OrderClient::kTokens) {
    look_ = reply.answer;
    return;
  }
  if (reply.token == 0)
    throw std::runtime_error("the coordinator refuses: " + reply.answer->refusal);
  Message message = reply;
  hosted_.receive(Address::coordinator(), message, clocks());
  settle();
}

void Supervisor::settle() {
  const Clocks now = clocks();
  EmulatedMachines& floor = dependencies_.floor->floor();
  floor.advance(now.shop, reports_);
  for (const Letter& report : std::exchange(reports_, {})) mesh_.send(report);
  timer_.ring_by(clock_mapping_.first_of({floor.next_time().value_or(kNever), kNever}));

  // The customer comes in when the clock starts, by which time the agents are up.
  if (now.link < clock_mapping_.origin.link) {
    timer_.ring_by(clock_mapping_.origin.link);
    return;
  }
  hosted_.ring(now);
  for (const Letter& letter : std::exchange(hosted_.effects().letters, {})) {
    desk_.send(dependencies_.codec->encode_request(std::get<Request>(letter.message)));
  }
  timer_.ring_by(clock_mapping_.first_of(hosted_.next_alarms()));
}

void Supervisor::tick() {
  const Clocks now = clocks();
  start_guard_.note_running(now.link);
  attend_to_signals(now);
  dependencies_.agents->attend(now.link);
  if (now.link - last_horizon_ > kHorizonAhead / 2) {
    last_horizon_ = now.link;
    dependencies_.floor->move_horizon(clock_mapping_.at(now.link + kHorizonAhead).shop);
  }
  if (dependencies_.options->on_tick && now.link >= clock_mapping_.origin.link) meddle(now.link);
  if (dependencies_.options->on_progress) {
    const OrderCounts& orders = order_client_.status().orders;
    dependencies_.options->on_progress(
        {now.shop, orders.completed + orders.cancelled + orders.scrapped,
         dependencies_.options->stays ? std::nullopt : order_client_.orders(),
         std::ssize(dependencies_.floor->floor().attempts())});
  }
}

void Supervisor::attend_to_signals(Clocks now) {
  const bool signalled = dependencies_.signals->take();
  if (now.link >= give_up_at_ || (signalled && was_interrupted())) {
    throw std::runtime_error(
        "the run was interrupted, and the coordinator gave no history to report");
  }
  if (!signalled) return;
  give_up_at_ = now.link + kWindUpPatience;
  Turn turn(Address::desk(), now, hosted_.effects());
  order_client_.wind_up(turn);
  settle();
}

void Supervisor::meddle(Time link_now) {
  const std::shared_ptr<const Answer> look = std::exchange(look_, nullptr);
  dependencies_.options->on_tick({link_now, dependencies_.agents, &dependencies_.floor->floor(),
                                  look && look->status ? &*look->status : nullptr});
  desk_.send(dependencies_.codec->encode_request(
      {OrderClient::kTokens, std::make_shared<RequestBody>(AskStatus())}));
}

}  // namespace takt
