#include "formats/values.h"
#include "node/api/shop_times.h"
#include "node/http/coordinator_api.h"
#include "report/outputs.h"

namespace takt {
namespace {

ListEvents read_history_query(const DocumentNode& query, const Scenario& calendar) {
  const Fields fields(query, "the query", {"since", "order", "from", "to", "limit"});
  const Interval window = read_shop_window(fields.find("from"), fields.find("to"), calendar);
  ListEvents list{.from = window.from, .to = window.to};
  if (const DocumentNode* since = fields.find("since"))
    list.since = read_integer(*since, 0, INT64_MAX);
  if (const DocumentNode* order = fields.find("order")) list.order_id = order->text();
  if (const DocumentNode* limit = fields.find("limit"))
    list.limit = static_cast<std::uint32_t>(read_integer(*limit, 1, kEventsPerPage));
  return list;
}

void get_history(const CoordinatorApi& api, const ApiRequest& call,
                 const HttpServer::Respond& respond) {
  const ListEvents list = read_history_query(query_of(call), api.context().calendar());
  const bool has_place = call.query.contains("since");
  api.ask(list, call, respond, [&api, has_place, since = list.since](Answer page) {
    if (const auto note = has_place ? missed_events_note(since, page) : std::nullopt)
      page.notes.push_back(*note);
    return HttpResponse{200, history_json(page, api.context())};
  });
}

AskTimeline read_timeline_query(const DocumentNode& query, const Scenario& calendar) {
  const Fields fields(query, "the query", {"from", "to"});
  return {read_shop_window(fields.find("from"), fields.find("to"), calendar)};
}

void get_snapshot(const CoordinatorApi& api, const ApiRequest& call,
                  const HttpServer::Respond& respond) {
  const DocumentNode query = query_of(call);
  const DocumentNode* repool = Fields(query, "the query", {"repool"}).find("repool");
  api.ask(
      AskSnapshot{.repool = repool != nullptr && read_flag(*repool)}, call, respond,
      [](const Answer& answer) { return HttpResponse{200, answer.document, "application/yaml"}; });
}

void get_report(PastReportService& reports, const Scenario& calendar, const ApiRequest& call,
                const HttpServer::Respond& respond) {
  const DocumentNode query = query_of(call);
  const Fields fields(query, "the query", {"from", "to", "file"});
  const DocumentNode* named = fields.find("file");
  const std::string file = named != nullptr ? named->text() : "summary.json";
  const Interval window = read_shop_window(fields.find("from"), fields.find("to"), calendar);
  reports.make(window, file, [respond, file](const Answer& answer) {
    if (!answer.refusal.empty())
      return respond(HttpResponse::error(refusal_status(answer, false), answer.refusal));
    HttpResponse response{200, answer.document, std::string(media_type_of_output(file))};
    // The report's page has an inline script, which a browser would not run from this site.
    if (!file.ends_with(".json"))
      response.headers.emplace_back("Content-Disposition", "attachment; filename=" + file);
    respond(std::move(response));
  });
}

}  // namespace

std::vector<HttpRoute> record_routes(const CoordinatorApi& api, PastReportService& reports) {
  const Scenario calendar = api.context().calendar();
  return {
      {"GET", "api/v1/history", SiteRole::viewer, std::bind_front(get_history, std::cref(api))},
      api.route(
          "GET", "api/v1/timeline", SiteRole::viewer, timeline_json,
          [=](const ApiRequest& call) { return read_timeline_query(query_of(call), calendar); }),
      {"GET", "api/v1/snapshot", SiteRole::viewer, std::bind_front(get_snapshot, std::cref(api))},
      {"GET", "api/v1/report", SiteRole::viewer,
       std::bind_front(get_report, std::ref(reports), calendar)},
  };
}

}  // namespace takt
