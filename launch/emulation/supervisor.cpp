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

Supervisor::Supervisor(const Props& props, const LinkTiming& timing)
    : props_(props),
      timing_(timing),
      pace_(props.roster->clock.local_pace()),
      refusals_(kFloor),
      gatekeeper_(loop_, *props.roster),
      mesh_({&loop_, props.roster, &gatekeeper_, props.codec, &refusals_},
            props.state->home(kFloor).keys(), timing,
            [this](const Letter& letter, Time /*arrived*/) { hear_machine(letter); }),
      desk_(loop_, {props.roster->desk, props.roster->coordinator().key},
            props.state->home("desk").keys(), timing.letter_life(),
            [this](std::string_view frame) { hear_coordinator(frame); }),
      timer_(loop_, [this] { settle(); }),
      customer_(*props.scenario, props.floor->floor().watch(), props.options->stays),
      hosted_(Address::desk(), customer_),
      last_tick_(link_time()) {}

void Supervisor::run() {
  loop_.every(kTickEvery, [this] { tick(); });
  settle();
  loop_.run_until([this] { return customer_.is_done(); });
  settle();
  ended_ = clocks().shop;
}

/// The floor's time never falls, even if the system's clock was set back across a restart.
Clocks Supervisor::clocks() const {
  const Clocks now = pace_.at(link_time());
  return {std::max(now.shop, props_.floor->last_start()), now.link};
}

void Supervisor::hear_machine(const Letter& letter) {
  const bool is_start = std::holds_alternative<Start>(letter.message);
  if (letter.from != Address::of(letter.to.machine()) ||
      !(is_start || std::holds_alternative<Query>(letter.message))) {
    refusals_.note("a controller takes only a start or a query, and only from its own agent");
    return;
  }
  // A start that lay unread while this process was paused may be older than a fence.
  const Clocks now = clocks();
  if (is_start && (now.link < deaf_until_ || now.link - last_tick_ > timing_.letter_life())) return;
  props_.floor->hear(letter, now.shop, reports_);
  settle();
}

void Supervisor::hear_coordinator(std::string_view frame) {
  const Reply reply = props_.codec->decode_reply(frame);
  if (reply.token >= Customer::kTokens) {
    look_ = reply.answer;
    return;
  }
  if (reply.token == 0)
    throw std::runtime_error("the coordinator refuses: " + reply.answer->refusal);
  Message message = reply;
  hosted_.hear(Address::coordinator(), message, clocks());
  settle();
}

void Supervisor::settle() {
  const Clocks now = clocks();
  Floor& floor = props_.floor->floor();
  floor.advance(now.shop, reports_);
  for (const Letter& report : std::exchange(reports_, {})) mesh_.send(report);
  timer_.ring_by(pace_.first_of({floor.next_time().value_or(kNever), kNever}));

  // The customer comes in when the clock starts, by which time the agents are up.
  if (now.link < pace_.origin.link) {
    timer_.ring_by(pace_.origin.link);
    return;
  }
  hosted_.ring(now);
  for (const Letter& letter : std::exchange(hosted_.effects().letters, {})) {
    desk_.send(props_.codec->encode_request(std::get<Request>(letter.message)));
  }
  timer_.ring_by(pace_.first_of(hosted_.next_alarms()));
}

void Supervisor::tick() {
  const Clocks now = clocks();
  if (now.link - std::exchange(last_tick_, now.link) > timing_.letter_life())
    deaf_until_ = now.link + timing_.resend;
  attend_to_signals(now);
  props_.agents->attend(now.link);
  if (now.link - last_horizon_ > kHorizonAhead / 2) {
    last_horizon_ = now.link;
    props_.floor->move_horizon(pace_.at(now.link + kHorizonAhead).shop);
  }
  if (props_.options->saboteur && now.link >= pace_.origin.link) meddle(now.link);
  if (props_.options->on_progress) {
    const Tally& orders = customer_.status().orders;
    props_.options->on_progress({now.shop, orders.completed + orders.cancelled + orders.scrapped,
                                 props_.options->stays ? std::nullopt : customer_.orders(),
                                 std::ssize(props_.floor->floor().attempts())});
  }
}

void Supervisor::attend_to_signals(Clocks now) {
  const bool signalled = props_.signals->take();
  if (now.link >= give_up_at_ || (signalled && was_interrupted())) {
    throw std::runtime_error(
        "the run was interrupted, and the coordinator gave no history to report");
  }
  if (!signalled) return;
  give_up_at_ = now.link + kWindUpPatience;
  Turn turn(Address::desk(), now, hosted_.effects());
  customer_.wind_up(turn);
  settle();
}

void Supervisor::meddle(Time link_now) {
  const std::shared_ptr<const Answer> look = std::exchange(look_, nullptr);
  props_.options->saboteur({link_now, props_.agents, &props_.floor->floor(),
                            look && look->status ? &*look->status : nullptr});
  desk_.send(
      props_.codec->encode_request({Customer::kTokens, std::make_shared<Petition>(AskStatus())}));
}

}  // namespace takt
