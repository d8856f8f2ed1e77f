#include <grp.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <system_error>

#include "cli/commands.h"
#include "cli/given_files.h"
#include "launch/deploy/deployment_keys.h"
#include "node/controllers/commissioning.h"
#include "node/controllers/driver_settings.h"
#include "shop/text.h"

namespace takt::cli {
namespace {

/// Root acts as the driver's user. So the test finds a file that the driver could not read, and
/// root never runs a program that the driver's settings name.
void become_owner_of(const std::filesystem::path& folder) {
  struct stat status{};
  if (geteuid() != 0 || stat(folder.c_str(), &status) != 0 || status.st_uid == 0) return;
  const passwd* user = getpwuid(status.st_uid);  // NOLINT(concurrency-mt-unsafe): no thread yet
  const int groups =
      user != nullptr ? initgroups(user->pw_name, status.st_gid) : setgroups(0, nullptr);
  if (groups != 0 || setgid(status.st_gid) != 0 || setuid(status.st_uid) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot become the driver's user");
}

ControllerConfig read_from_scenario(const ControllerArguments& arguments) {
  const Scenario scenario = open_given({arguments.scenario});
  const std::vector<std::string>& machines = scenario.names.machines.all();
  const auto machine = std::ranges::find(machines, arguments.machine);
  if (machine == machines.end()) throw unknown_name({}, "machine", arguments.machine, machines);
  return read_deployment_keys(scenario, Layout(scenario))
      .controllers.at(machine - machines.begin())
      .config;
}

ControllerConfig read_from_state(const ControllerArguments& arguments, const StateDirectory& state,
                                 const NodeDirectory& folder) {
  constexpr std::string_view kDriver = "controller/";
  if (!state.contains_shop()) {
    throw InputError({state.path()},
                     "no shop is installed here, or this user cannot read it; run this as root, or "
                     "give --state or --scenario");
  }
  const ClusterConfig cluster = state.cluster();
  std::vector<std::string> machines;
  for (const auto& [address, listed] : cluster.peers) {
    if (address.starts_with(kDriver)) machines.push_back(address.substr(kDriver.size()));
  }
  if (std::ranges::count(machines, arguments.machine) == 0)
    throw unknown_name({}, "machine", arguments.machine, machines);
  if (std::error_code absent; !std::filesystem::exists(folder.path(), absent)) {
    throw InputError({folder.path()}, "there is no such folder; the driver of " +
                                          quote(arguments.machine) + " runs on another computer");
  }
  become_owner_of(folder.path());
  return read_driver_settings(folder, arguments.machine, cluster.unit).controller;
}

}  // namespace

int controller_test(const ControllerArguments& arguments) {
  using Driver = LinkContext::Driver;
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  const Duration timeout = read_duration(arguments.shop.timeout, TimeUnit::second, {"--timeout"});
  const StateDirectory state(arguments.shop.state);
  const NodeDirectory folder = state.node_directory("controller/" + arguments.machine);
  const bool is_installed = arguments.scenario.empty();
  const ControllerConfig controller =
      is_installed ? read_from_state(arguments, state, folder) : read_from_scenario(arguments);

  // The lock keeps the driver away while the test job runs. A driver takes a new lock file as a
  // sign that it has run before, so the test creates none.
  std::optional<NodeDirectoryLock> lock;
  const bool is_running = folder.is_locked();
  if (arguments.start && is_running) {
    throw InputError({"--start"}, "the driver of " + quote(arguments.machine) +
                                      " is running, and may send a job too; stop it first");
  }
  if (arguments.start && is_installed &&
      std::filesystem::exists(folder.path() / NodeDirectory::kLock))
    lock.emplace(folder, "the driver");

  const ControllerTest test =
      test_controller(controller, arguments.machine,
                      {is_installed ? NodeDirectory(std::filesystem::absolute(folder.path()))
                                    : NodeDirectory(std::filesystem::current_path()),
                       is_running     ? Driver::running
                       : is_installed ? Driver::stopped
                                      : Driver::unknown,
                       timeout, arguments.start});
  print(arguments.shop.json ? test.json() : test.text());
  return test.is_ok() ? kDone : kFailed;
}

}  // namespace takt::cli
