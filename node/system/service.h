#pragma once

#include <functional>

#include "node/system/event_loop.h"

// The life of a process that systemd may have started.
namespace takt {

/// Runs the loop until a handler throws. If systemd started this process, it reports to systemd
/// that the process is ready, and sends the watchdog's keep-alive messages from the loop.
///
/// At SIGTERM or SIGINT, it calls `on_stop` between two handlers, and lets the signal end the
/// process.
[[noreturn]] void run_as_service(EventLoop& loop, const std::function<void()>& on_stop);

/// Tells systemd that a task which blocks the loop is making progress. Call it at least every few
/// seconds, so that the process is not killed as hung.
void report_long_task();

}  // namespace takt
