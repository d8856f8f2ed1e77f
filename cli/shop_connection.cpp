#include "cli/shop_connection.h"

#include <pwd.h>
#include <unistd.h>

#include <cstdlib>

#include "node/api/shop_times.h"

namespace takt::cli {
namespace {

/// A deployed shop's key needs root, so the person behind `sudo` is the one to name.
std::string login_name() {
  const char* invoker = geteuid() == 0 ? std::getenv("SUDO_USER") : nullptr;
  if (invoker != nullptr && is_name(invoker)) return invoker;
  const passwd* entry = getpwuid(geteuid());
  return entry != nullptr && is_name(entry->pw_name) ? entry->pw_name : "";
}

ShopClient::Options client_options(const ConnectionArguments& arguments) {
  return {.timeout = read_duration(arguments.timeout, TimeUnit::second, {"--timeout"}),
          .user = arguments.user.empty()
                      ? login_name()
                      : std::string(read_name(option_value("--user", arguments.user))),
          .on_note = [](const std::string& note) { print_notes({note}); }};
}

}  // namespace

ShopConnection::ShopConnection(const ConnectionArguments& arguments)
    : client(StateDirectory(arguments.state), client_options(arguments)),
      context{&client.names(), client.cluster().unit, client.cluster().start,
              client.cluster().time_zone, client.cluster().start_fold},
      json(arguments.json) {}

Interval read_window_options(const std::optional<std::string>& from,
                             const std::optional<std::string>& to, const Scenario& calendar) {
  const DocumentNode start = option_value("--from", from.value_or(""));
  const DocumentNode end = option_value("--to", to.value_or(""));
  return read_shop_window(from ? &start : nullptr, to ? &end : nullptr, calendar);
}

}  // namespace takt::cli
