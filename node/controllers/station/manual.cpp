#include <fmt/format.h>

#include "node/controllers/station/station.h"
#include "node/http/server.h"
#include "shop/text.h"

// The settings of a manual station, and its part of `takt controller test`.

namespace takt::controllers {
namespace {

std::optional<WatchSettings> read_watch(KindInput& input) {
  constexpr int kHttpPort = 80;
  ParameterReader& parameters = input.parameters;
  if (parameters.find("mtconnect") == nullptr) {
    for (const char* key : {"execution", "start_on", "done_on", "cycles"}) {
      if (parameters.find(key) != nullptr)
        throw input.error(key, quote(key) + " is only for a station that has 'mtconnect'");
    }
    return std::nullopt;
  }
  std::optional<Url> url = Url::parse(input.text("mtconnect"));
  if (!url || url->scheme != "http" || url->has_user || url->has_query) {
    throw input.error("mtconnect",
                      "write the MTConnect agent's url as http://HOST:PORT or "
                      "http://HOST:PORT/DEVICE");
  }
  if (url->port == 0) url->port = kHttpPort;
  // People copy the url from their browser.
  for (const std::string_view request : {"/current", "/sample", "/probe"}) {
    if (url->path.ends_with(request)) url->path.resize(url->path.size() - request.size());
  }
  const std::vector<std::string> ends{"program-completed", "part-count", "ready", "button"};
  const auto done_on = std::ranges::find(ends, parameters.word("done_on", ends)) - ends.begin();
  return WatchSettings{{*url, input.text("execution", ""), input.timeout},
                       static_cast<mtconnect::DoneOn>(done_on),
                       parameters.word("cycles", {"per-piece", "per-job"}) == "per-job",
                       parameters.word("start_on", {"button", "program"}) == "program"};
}

void inspect_page(const ListenAddress& address, const LinkContext& context) {
  const std::string page = fmt::format("{}:{}", address.ip, address.port);
  if (context.driver == LinkContext::Driver::running) {
    context.report({Finding::Result::ok, "address", "the driver serves the page at " + page});
    return;
  }
  try {
    EventLoop loop;
    const HttpServer server(loop, address, {});
    context.report({Finding::Result::ok, "address", "the page can be served at " + page});
  } catch (const std::runtime_error& error) {
    const bool may_be_driver = context.driver == LinkContext::Driver::unknown;
    context.report({may_be_driver ? Finding::Result::note : Finding::Result::error, "address",
                    fmt::format("{}; check 'listen'{}", error.what(),
                                may_be_driver ? ", unless the driver is running or is meant for "
                                                "another computer"
                                              : "")});
  }
}

void inspect_machine(const WatchSettings& watch, const LinkContext& context) {
  using Result = Finding::Result;
  mtconnect::Cursor cursor;
  try {
    cursor.advance(watch.source);
    if (const std::string error = watch.source.get(cursor.next_request()).error; !error.empty()) {
      context.report({Result::error, "report",
                      "the agent refuses a sample request, so brief states are missed: " + error});
    }
  } catch (const mtconnect::DocumentError& error) {
    throw LinkError("report", error.what());
  } catch (const std::runtime_error& error) {
    throw LinkError("address", error.what());
  }
  const mtconnect::MachineState& machine = cursor.state;
  context.report({Result::ok, "link",
                  fmt::format("{} serves {}", watch.source.text(), quote(machine.device))});
  for (const auto& [what, item] : {std::pair("execution", machine.execution),
                                   {"controller mode", machine.mode},
                                   {"part count", machine.part_count},
                                   {"emergency stop", machine.emergency_stop}}) {
    context.report({item.id.empty() ? Result::note : Result::ok, "report",
                    item.id.empty() ? fmt::format("the machine reports no {}", what)
                                    : fmt::format("its {} is {}, from the data item {}", what,
                                                  item.value, quote(item.id))});
  }
  if (watch.done_on == mtconnect::DoneOn::part_count && machine.parts() < 0)
    context.report({Result::error, "report", "there is no part count; change 'done_on'"});
  if (const std::string problem = machine.problem(); !problem.empty())
    context.report({machine.is_available() ? Result::note : Result::error, "report", problem});
}

}  // namespace

DeviceConfig manual(KindInput& input) {
  const Parameter* listen = input.parameters.find("listen");
  // If the scenario gives no address, `takt deploy` chooses one.
  const StationSettings settings{input.machine,
                                 listen != nullptr
                                     ? read_listen_address(listen->value, listen->location)
                                     : ListenAddress{"127.0.0.1"},
                                 read_watch(input)};
  return {.open = [settings](
                      const DeviceServices& services) { return open_station(settings, services); },
          .inspect =
              [settings](const LinkContext& context) {
                inspect_page(settings.address, context);
                if (settings.watch) inspect_machine(*settings.watch, context);
              },
          .page = settings.address};
}

}  // namespace takt::controllers
