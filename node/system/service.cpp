#include "node/system/service.h"

#include <systemd/sd-daemon.h>

#include <boost/asio/io_context.hpp>
#include <boost/asio/signal_set.hpp>
#include <csignal>
#include <cstdlib>

namespace takt {

void run_as_service(EventLoop& loop, const std::function<void()>& on_stop) {
  boost::asio::signal_set signals(loop.asio());
  for (const int number : {SIGTERM, SIGINT}) {
    // A shell makes its background jobs ignore Ctrl-C.
    struct sigaction action{};
    if (sigaction(number, nullptr, &action) == 0 && action.sa_handler != SIG_IGN)
      signals.add(number);
  }
  int received = 0;
  signals.async_wait([&](const boost::system::error_code& error, int number) {
    if (!error) received = number;
  });
  sd_notify(0, "READY=1");
  if (std::uint64_t micros = 0; sd_watchdog_enabled(0, &micros) > 0) {
    loop.every(std::chrono::milliseconds(micros / 4000 + 1), [] { sd_notify(0, "WATCHDOG=1"); });
  }
  loop.run_until([&] { return received != 0; });
  on_stop();
  // Nothing else is destroyed, because that would wait for background tasks.
  static_cast<void>(std::signal(received, SIG_DFL));
  static_cast<void>(std::raise(received));
  // The first process of a container is immune to that signal.
  std::_Exit(EXIT_SUCCESS);
}

void report_long_task() {
  sd_notify(0, "WATCHDOG=1\nEXTEND_TIMEOUT_USEC=60000000");
}

}  // namespace takt
