#include <ranges>

#include "formats/dates.h"
#include "formats/json.h"
#include "formats/values.h"
#include "node/api/shop_times.h"
#include "node/http/coordinator_api.h"
#include "report/zone_json.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Lists the operations of the parts before those of the assembly that they join.
std::vector<std::string> operation_names(const Product& product) {
  std::vector<std::string> names;
  for (const Part& part : product.parts | std::views::reverse) {
    for (const Operation& operation : part.operations) names.push_back(part.path + operation.name);
  }
  return names;
}

std::string plant_json(const ClusterConfig& cluster, const Directory& directory,
                       const Names& names) {
  const auto stage_json = [&](const Directory::StageMachines& stage) {
    return Json::object({{"name", names.stages[stage.id]},
                         {"machines", Json::array(stage.machines, [&](MachineId id) {
                            return names.machines[id];
                          })}});
  };
  Json::Members operations;
  for (const Directory::NamedProduct& named : directory.products)
    operations.emplace_back(named.name, Json::array(operation_names(*named.product)));
  return Json::block({{"name", cluster.name},
                      {"time_unit", name_of(cluster.unit)},
                      {"start", cluster.start ? Json(format_date(*cluster.start)) : nullptr},
                      {"zone", zone_json(cluster.start, cluster.time_zone, cluster.start_fold)},
                      {"speed", cluster.clock.clock_mapping.speed},
                      {"stages", Json::array(directory.stages, stage_json)},
                      {"products", Json::array(directory.products, &Directory::NamedProduct::name)},
                      {"operations", Json::object(operations)}})
      .document();
}

Leg read_doubt_id(const std::string& id) {
  const std::vector<std::string_view> pieces = split(id, '-');
  const auto number = [&](std::size_t index, std::int64_t max) {
    const auto value = pieces.size() == 3 ? parse_integer(pieces[index]) : std::nullopt;
    if (!value || *value > max) throw InputError({}, quote(id) + " is not the id of a doubt");
    return static_cast<std::uint64_t>(*value);
  };
  return {{number(0, INT64_MAX), static_cast<PartIndex>(number(1, UINT32_MAX))},
          static_cast<std::uint32_t>(number(2, UINT32_MAX))};
}

Decide read_decision(const std::string& id, const DocumentNode& body) {
  return {read_doubt_id(id), read_verdict(Fields(body, "a decision", {"verdict"})["verdict"])};
}

DecideMany read_decisions(const DocumentNode& body) {
  const Fields fields(body, "a decision", {"ids", "verdict"});
  DecideMany many{.verdict = read_verdict(fields["verdict"])};
  for (const DocumentNode& id : fields["ids"].items())
    many.legs.push_back(read_doubt_id(id.text()));
  return many;
}

Recover read_recovery(const DocumentNode& body) {
  const Fields fields(body, "a recovery", {"agent", "without"});
  Recover recover{fields["agent"].text()};
  if (const DocumentNode* without = fields.find("without")) {
    for (const DocumentNode& machine : without->items()) recover.without.push_back(machine.text());
  }
  return recover;
}

FenceMachine read_fence(const std::string& machine, const DocumentNode& body) {
  return {machine, static_cast<std::uint32_t>(
                       read_integer(Fields(body, "a fence", {"fences"})["fences"], 0))};
}

ChangeMachine read_maintenance(const std::string& machine, const DocumentNode& body,
                               const Scenario& calendar) {
  const Fields fields(body, "a maintenance", {"from", "to", "cancel"});
  const DocumentNode* cancel = fields.find("cancel");
  return {machine,
          cancel != nullptr && read_flag(*cancel) ? ChangeMachine::Action::cancel_maintenance
                                                  : ChangeMachine::Action::plan_maintenance,
          read_shop_window(&fields["from"], &fields["to"], calendar)};
}

void get_metrics(const CoordinatorApi& api, const ApiRequest& call,
                 const HttpServer::Respond& respond) {
  api.ask(AskStatus(), call, respond, [&api](const Answer& answer) {
    return HttpResponse{200, status_metrics(answer, api.context()), kMetricsType};
  });
}

void post_decision(const CoordinatorApi& api, const ApiRequest& call,
                   const HttpServer::Respond& respond) {
  api.ask(
      read_decision(call.subject, json_body(call)), call, respond, [&api](const Answer& answer) {
        return answer.repeated ? HttpResponse::error(409, "that job no longer waits for a decision")
                               : HttpResponse{200, status_json(answer, api.context())};
      });
}

}  // namespace

std::vector<HttpRoute> floor_routes(const CoordinatorApi& api, const ClusterConfig& cluster,
                                    const Directory& directory) {
  const Scenario calendar = api.context().calendar();
  const HttpResponse plant{200, plant_json(cluster, directory, *api.context().names)};
  return {
      {"GET", "api/v1/shop", SiteRole::viewer,
       [plant](const ApiRequest&, const HttpServer::Respond& respond) { respond(plant); }},
      api.route("GET", "api/v1/status", SiteRole::viewer, status_json,
                [](const ApiRequest&) { return AskStatus(); }),
      {"GET", "metrics", SiteRole::viewer, std::bind_front(get_metrics, std::cref(api))},
      {"POST", "api/v1/doubts/*", SiteRole::station_operator,
       std::bind_front(post_decision, std::cref(api))},
      api.route("POST", "api/v1/doubts", SiteRole::planner, status_json,
                [](const ApiRequest& call) { return read_decisions(json_body(call)); }),
      api.route("POST", "api/v1/recovery", SiteRole::planner, status_json,
                [](const ApiRequest& call) { return read_recovery(json_body(call)); }),
      api.route("POST", "api/v1/machines/*/fence", SiteRole::planner, status_json,
                [](const ApiRequest& call) { return read_fence(call.subject, json_body(call)); }),
      api.route("POST", "api/v1/machines/*/drain", SiteRole::planner, status_json,
                [](const ApiRequest& call) {
                  return ChangeMachine{call.subject, ChangeMachine::Action::drain};
                }),
      api.route("POST", "api/v1/machines/*/resume", SiteRole::planner, status_json,
                [](const ApiRequest& call) {
                  return ChangeMachine{call.subject, ChangeMachine::Action::resume};
                }),
      api.route("POST", "api/v1/machines/*/maintenance", SiteRole::planner, status_json,
                [=](const ApiRequest& call) {
                  return read_maintenance(call.subject, json_body(call), calendar);
                }),
  };
}

}  // namespace takt
