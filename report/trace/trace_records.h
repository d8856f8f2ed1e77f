#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "agents/clock_mapping.h"
#include "formats/json.h"
#include "shop/scenario.h"

// What a trace holds, whatever its format. Every time is on both clocks. On the wall clock, link
// time is the real time since the run began.

namespace takt {

struct TraceContext {
  const Scenario* scenario;
  std::optional<ClockMapping> wall_clock;  ///< It is empty on the virtual clock.
};

/// A length of time on both clocks.
struct Elapsed {
  Duration shop;
  Duration link;

  static Elapsed between(Clocks from, Clocks to) {
    return {to.shop - from.shop, to.link - from.link};
  }
};

/// One transmission between two agents. Its views last as long as the message.
struct TracedMessage {
  std::string_view kind;  ///< See `kind_of`.
  Address from;
  Address to;
  Clocks sent;
  std::optional<Clocks> received;  ///< It is empty if the message was lost.
  bool is_resend = false;
  bool is_ack = false;     ///< Whether it is a packet that only acknowledges others.
  std::string_view order;  ///< Only a `Handover` has one.
};

struct TracedDecision {
  const RoutingRecord* record;
  Clocks began;
  Clocks time;
  /// For each option, the time since the machine sent the forecast or the status that was used.
  std::vector<std::optional<Elapsed>> ages;

  const RoutingRecord::Option& chosen() const { return record->options.at(record->chosen); }
  Elapsed duration() const { return Elapsed::between(began, time); }
};

/// The records as docs/traces.md defines them.
Json trace_json(const TracedMessage& message, const TraceContext& context);
Json trace_json(const TracedDecision& decision, const TraceContext& context);

}  // namespace takt
