#include <nlohmann/json.hpp>

#include "formats/values.h"
#include "node/controllers/kinds.h"
#include "node/http/site.h"

namespace takt::controllers {
namespace {

constexpr std::string_view kStationRow = "station";

/// A device that is an operator with a tablet. The station stores its state in the driver's
/// journal, so the state survives a restart and is the same on every tablet.
class Station final : public Device {
 public:
  Station(const DeviceServices& services, const ListenAddress& address)
      : machine_(services.machine),
        journal_(services.journal),
        site_(*services.loop, address, services.node_directory->token(), "station.html",
              [this](const HttpRequest& request, const HttpServer::Respond& respond) {
                respond(serve(request));
              }) {
    journal_->read([this](std::string_view kind, auto /*first*/, std::string_view body) {
      if (kind == kStationRow) station_ = nlohmann::json::parse(body);
    });
  }

  /// A job counts as started once it is shown, because the operator may then be working on it.
  std::optional<Reading> reading() override {
    const CommandId id = station_["job"].is_null() ? 0 : station_["job"]["id"].get<CommandId>();
    const PackMl state = station_["down"] ? PackMl::held
                         : has_job()      ? PackMl::execute
                                          : PackMl::idle;
    return Reading{id, is("done") ? id : CommandId(), is("failed") ? id : CommandId(), state};
  }

  void command(const Command& command) override {
    change({{"job", nlohmann::json::parse(command.json())}, {"phase", "offered"}});
  }

 private:
  bool is(const char* phase) const { return station_["phase"] == phase; }
  bool has_job() const { return is("offered") || is("running"); }

  /// Stores the changes, and then applies them. If it throws `DiskError`, the state is unchanged.
  void change(const nlohmann::json& changes) {
    nlohmann::json next = station_;
    next.update(changes);
    journal_->commit({{.kind = kStationRow, .body = next.dump()}});
    station_ = std::move(next);
  }

  HttpResponse serve(const HttpRequest& request) {
    if (matches_route(request, "POST", "api/v1/station")) {
      try {
        if (!handle_press(json_body(request)))
          return HttpResponse::error(409, "the station's job has changed; check it again");
      } catch (const DiskError& error) {
        return HttpResponse::error(503, error.what());
      }
    } else if (!matches_route(request, "GET", "api/v1/station")) {
      return HttpResponse::error(404, "there is no such route");
    }
    nlohmann::json view = station_;
    view["machine"] = machine_;
    return {200, view.dump() + "\n"};
  }

  /// Handles the press of a button, and returns false if it no longer applies. A press names its
  /// job, so that a second press cannot end the next job.
  bool handle_press(const DocumentNode& body) {
    const Fields fields(body, "a press", {"action", "id"});
    const std::string& action = fields["action"].text();
    read_word(fields["action"], {"start", "done", "fail", "down", "up"});
    if (action == "down" || action == "up") {
      change({{"down", action == "down"}});
      return true;
    }
    const std::int64_t id = read_integer(fields["id"], 1);
    if (!has_job() || station_["job"]["id"] != id) return false;
    if (action != "fail" && !is(action == "start" ? "offered" : "running")) return false;
    change({{"phase", action == "start" ? "running" : action == "done" ? "done" : "failed"}});
    return true;
  }

  std::string machine_;
  Journal* journal_;
  nlohmann::json station_{{"job", nullptr}, {"phase", "done"}, {"down", false}};
  Site site_;
};

}  // namespace

OpenDevice manual(ParameterReader& parameters) {
  const Parameter* listen = parameters.find("listen");
  // If the scenario gives no address, `takt deploy` chooses one.
  const ListenAddress address = listen != nullptr
                                    ? read_listen_address(listen->value, listen->location)
                                    : ListenAddress{"127.0.0.1"};
  return [address](const DeviceServices& services) {
    return std::make_unique<Station>(services, address);
  };
}

}  // namespace takt::controllers
