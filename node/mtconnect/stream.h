#pragma once

#include <string>
#include <vector>

#include "node/http/url.h"
#include "node/mtconnect/machine_state.h"
#include "shop/time.h"

namespace takt::mtconnect {

/// Where a machine's state comes from.
struct Source {
  Url url;
  std::string execution;  ///< As for `MachineState::from_current`.
  Duration timeout;

  /// Returns text such as "the MTConnect agent at 192.0.2.5:5000".
  std::string text() const;
  /// Sends a request such as "current", and blocks. It throws `DocumentError` for a response that
  /// cannot be read, and another `std::runtime_error` if there is none.
  Document get(const std::string& request) const;
};

/// The state of the machine after an observation.
struct Change {
  MachineState state;
  std::string timestamp;
  /// Whether observations before this one may have been missed.
  bool follows_gap = false;
};

/// A place in an agent's stream of observations. It can be stored, to read on after a restart.
struct Cursor {
  std::string instance_id;  ///< It is empty before the first request.
  std::int64_t next_sequence = 0;
  std::int64_t buffer_size = 0;
  MachineState state;
  /// Whether the last response left observations for the next.
  bool is_behind = false;

  /// Reads on, and returns each change in order, so that even a brief state is seen. If the agent
  /// has restarted, or no longer has the next observation, it starts again from the present state.
  /// It throws as `Source::get` does, and is then unchanged.
  std::vector<Change> advance(const Source& source);
  /// Returns the `sample` request that `advance` sends.
  std::string next_request() const;
};

}  // namespace takt::mtconnect
