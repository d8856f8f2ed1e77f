#include "node/http/dashboard.h"

#include <utility>

#include "formats/dates.h"
#include "formats/json.h"
#include "formats/scenario/terms_reader.h"
#include "formats/values.h"
#include "report/zone_json.h"
#include "shop/text.h"

namespace takt {
namespace {

std::string plant_json(const ClusterConfig& cluster, const Directory& directory,
                       const Names& names) {
  const auto stage_json = [&](const Directory::StageMachines& stage) {
    return Json::object({{"name", names.stages[stage.id]},
                         {"machines", Json::array(stage.machines, [&](MachineId id) {
                            return names.machines[id];
                          })}});
  };
  return Json::block(
             {{"name", cluster.name},
              {"time_unit", name_of(cluster.unit)},
              {"start", cluster.start ? Json(format_date(*cluster.start)) : nullptr},
              {"zone", zone_json(cluster.start, cluster.time_zone)},
              {"speed", cluster.clock.clock_mapping.speed},
              {"stages", Json::array(directory.stages, stage_json)},
              {"products", Json::array(directory.products, &Directory::NamedProduct::name)}})
      .document();
}

AddOrder read_new_order(const DocumentNode& body, const FormatContext& context) {
  const Fields fields(body, "an order", with_terms_keys({"order", "product", "due", "due_in"}));
  const Scenario calendar = context.calendar();
  AddOrder order{read_name(fields["order"]), read_name(fields["product"])};
  if (const DocumentNode* due = fields.find("due")) order.due = read_due(*due, calendar);
  if (const DocumentNode* due_in = fields.find("due_in"))
    order.due_in = read_time(*due_in, calendar);
  if (order.due_in && order.due != kNever) throw body.error("give 'due' or 'due_in', not both");
  order.terms = read_terms(fields);
  return order;
}

ListOrders read_page(const HttpRequest& request) {
  DocumentNode query{.kind = DocumentNode::Kind::map};
  for (const auto& [key, value] : request.query) query.add(key, value);
  const Fields fields(query, "the query", {"open", "from"});
  ListOrders list;
  if (const DocumentNode* open = fields.find("open")) list.open_only = read_flag(*open);
  if (const DocumentNode* from = fields.find("from")) list.from = read_integer(*from, 0, INT64_MAX);
  return list;
}

Decide read_decision(const std::string& id, const DocumentNode& body) {
  const std::vector<std::string_view> pieces = split(id, '-');
  const auto number = [&](std::size_t index, std::int64_t max) {
    const auto value = pieces.size() == 3 ? parse_integer(pieces[index]) : std::nullopt;
    if (!value || *value > max) throw InputError({}, quote(id) + " is not the id of a doubt");
    return static_cast<std::uint64_t>(*value);
  };
  return {{number(0, INT64_MAX), static_cast<PartIndex>(number(1, UINT32_MAX)),
           static_cast<std::uint32_t>(number(2, UINT32_MAX))},
          read_verdict(Fields(body, "a decision", {"verdict"})["verdict"])};
}

FenceMachine read_fence(const std::string& machine, const DocumentNode& body) {
  return {machine, static_cast<std::uint32_t>(
                       read_integer(Fields(body, "a fence", {"fences"})["fences"], 0))};
}

}  // namespace

Dashboard::Dashboard(const Mesh::Services& services, const Directory& directory, std::string token,
                     RequestServer& request_server)
    : request_server_(&request_server),
      context_{&services.codec->names(), services.cluster->unit, services.cluster->start,
               services.cluster->time_zone},
      shop_(plant_json(*services.cluster, directory, services.codec->names())),
      site_(
          *services.loop, ListenAddress::parse(services.cluster->dashboard).value(),
          std::move(token), "dashboard.html",
          [this](const HttpRequest& request, const Respond& respond) { route(request, respond); }) {
}

void Dashboard::route(const HttpRequest& request, const Respond& respond) {
  const std::string subject = request.path.size() > 3 ? request.path[3] : "";
  if (matches_route(request, "GET", "api/v1/shop")) {
    respond({200, shop_});
  } else if (matches_route(request, "GET", "api/v1/status")) {
    ask(AskStatus(), respond, status_json);
  } else if (matches_route(request, "GET", "metrics")) {
    ask(AskStatus(), respond, status_metrics);
  } else if (matches_route(request, "GET", "api/v1/orders")) {
    ask(read_page(request), respond, orders_json);
  } else if (matches_route(request, "POST", "api/v1/orders")) {
    ask(read_new_order(json_body(request), context_), respond, order_json);
  } else if (matches_route(request, "GET", "api/v1/orders/*")) {
    ask(ListOrders{subject}, respond, order_json, 404);
  } else if (matches_route(request, "POST", "api/v1/orders/*/cancel")) {
    ask(CancelOrder{subject}, respond, order_json, 404);
  } else if (matches_route(request, "POST", "api/v1/doubts/*")) {
    ask(read_decision(subject, json_body(request)), respond, status_json);
  } else if (matches_route(request, "POST", "api/v1/machines/*/fence")) {
    ask(read_fence(subject, json_body(request)), respond, status_json, 404);
  } else {
    respond(HttpResponse::error(404, "there is no such route; /openapi.json lists them"));
  }
}

void Dashboard::ask(RequestBody body, const Respond& respond, Writer writer, int refused) {
  const bool decides = std::holds_alternative<Decide>(body);
  request_server_->ask(
      std::make_shared<RequestBody>(std::move(body)), [=, this](const Answer& answer) {
        if (!answer.refusal.empty()) {
          respond(HttpResponse::error(answer.try_later ? 503 : refused, answer.refusal));
        } else if (decides && answer.repeated) {
          respond(HttpResponse::error(409, "that job no longer waits for a decision"));
        } else {
          respond({200, writer(answer, context_),
                   writer == status_metrics ? "text/plain; version=0.0.4; charset=utf-8"
                                            : "application/json"});
        }
      });
}

}  // namespace takt
