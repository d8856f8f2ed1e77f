#include <fmt/core.h>

#include <boost/beast/core/detail/base64.hpp>

#include "formats/json.h"
#include "formats/values.h"
#include "node/api/list_comparison.h"
#include "node/http/coordinator_api.h"

namespace takt {
namespace {

constexpr std::size_t kMaxOrderListBytes = std::size_t{1} << 20;

ListOrders read_order_query(const DocumentNode& query) {
  const Fields fields(query, "the query", {"open", "from", "search", "at_risk", "limit", "id"});
  ListOrders list;
  if (const DocumentNode* open = fields.find("open")) list.open_only = read_flag(*open);
  if (const DocumentNode* from = fields.find("from")) list.from = read_integer(*from, 0, INT64_MAX);
  if (const DocumentNode* search = fields.find("search")) list.search = search->text();
  if (const DocumentNode* at_risk = fields.find("at_risk")) list.at_risk = read_flag(*at_risk);
  if (const DocumentNode* id = fields.find("id")) list.id = id->text();
  if (const DocumentNode* limit = fields.find("limit"))
    list.limit = static_cast<std::uint32_t>(read_integer(*limit, 1, kMaxOrdersPerPage));
  return list;
}

std::string read_base64(const DocumentNode& node) {
  namespace base64 = boost::beast::detail::base64;
  const std::string& text = node.text();
  std::string bytes(text.size(), '\0');
  const auto [written, read] = base64::decode(bytes.data(), text.data(), text.size());
  if (text.find_first_not_of('=', read) != std::string::npos)
    throw node.bad_value("write the bytes of the file in base64, on one line");
  bytes.resize(written);
  return bytes;
}

OrderList read_posted_list(const DocumentNode& body, const Scenario& calendar) {
  const Fields fields(body, "an order list",
                      {"orders", "file", "name", "date_order", "spreadsheet", "update"});
  const DocumentNode* update = fields.find("update");
  const auto existing = update != nullptr && read_flag(*update) ? OrderList::Existing::amend
                                                                : OrderList::Existing::keep;
  SheetSettings settings = SheetSettings::read(fields.find("spreadsheet"), DateOrder::unknown);
  if (const DocumentNode* order = fields.find("date_order"))
    settings.date_order = read_date_order(*order);
  const DocumentNode* file = fields.find("file");
  const DocumentNode* name = fields.find("name");
  if (file != nullptr && fields.find("orders") != nullptr)
    throw body.error("give 'orders' or 'file', not both");
  OrderList list =
      file != nullptr
          ? OrderList::of_sheet(read_base64(*file), name != nullptr ? read_name(*name) : "file",
                                settings, calendar, existing)
          : OrderList::of_array(fields["orders"], calendar, existing);
  if (list.rows.size() <= AddOrders::kMaxRows) return list;
  throw body.error(fmt::format("the list has {} orders; send at most {} at a time",
                               list.rows.size(), AddOrders::kMaxRows));
}

void place_list(const CoordinatorApi& api, OrderList list, const ApiRequest& call,
                const HttpServer::Respond& respond) {
  AddOrders request{std::move(list.rows)};
  api.submit(std::move(request), call, [&api, respond, list](Answer answer) {
    if (answer.refusal.empty()) {
      answer.notes.insert(answer.notes.begin(), list.notes.begin(), list.notes.end());
      respond({200, added_orders_json(answer, api.context())});
    } else if (answer.try_later) {
      respond(HttpResponse::error(refusal_status(answer, false), answer.refusal));
    } else {
      const std::size_t row = answer.orders.size();
      const InputError error = list.refusal_of(row, answer.refusal);
      respond({refusal_status(answer, false),
               Json::object({{"error", error.what()}, {"row", row}}).document()});
    }
  });
}

void compare_and_place(const CoordinatorApi& api, const std::shared_ptr<ListComparison>& comparison,
                       const ApiRequest& call, const HttpServer::Respond& respond) {
  if (!comparison->question()) {
    place_list(api, comparison->finish(), call, respond);
    return;
  }
  api.submit(*comparison->question(), call,
             [&api, comparison, call, respond](const Answer& answer) {
               if (!answer.refusal.empty()) {
                 respond(HttpResponse::error(refusal_status(answer, false), answer.refusal));
                 return;
               }
               comparison->take(answer);
               api.defer([&api, comparison, call, respond] {
                 compare_and_place(api, comparison, call, respond);
               });
             });
}

void post_order_list(const CoordinatorApi& api, const ApiRequest& call,
                     const HttpServer::Respond& respond) {
  const Names& names = *api.context().names;
  Scenario calendar = api.context().calendar();
  calendar.names.products = names.products;
  OrderList list = read_posted_list(json_body(call), calendar);
  ApiRequest caller = call;
  caller.body.clear();  // It would be copied for each question.
  compare_and_place(api, std::make_shared<ListComparison>(std::move(list), names), caller, respond);
}

}  // namespace

std::vector<HttpRoute> order_routes(const CoordinatorApi& api) {
  const Scenario calendar = api.context().calendar();
  return {
      api.route("GET", "api/v1/orders", SiteRole::viewer, orders_json,
                [](const ApiRequest& call) { return read_order_query(query_of(call)); }),
      api.route("POST", "api/v1/orders", SiteRole::planner, order_json,
                [=](const ApiRequest& call) { return read_new_order(json_body(call), calendar); }),
      api.route("POST", "api/v1/quotes", SiteRole::viewer, quote_json,
                [=](const ApiRequest& call) { return read_quote(json_body(call), calendar); }),
      api.route("GET", "api/v1/orders/*", SiteRole::viewer, order_details_json,
                [](const ApiRequest& call) { return ShowOrder{call.subject}; }),
      api.route("POST", "api/v1/orders/*/amend", SiteRole::planner, order_json,
                [=](const ApiRequest& call) {
                  return read_amendment(call.subject, json_body(call), calendar);
                }),
      api.route("POST", "api/v1/orders/*/pause", SiteRole::planner, order_json,
                [](const ApiRequest& call) { return PauseOrder{call.subject, true}; }),
      api.route("POST", "api/v1/orders/*/resume", SiteRole::planner, order_json,
                [](const ApiRequest& call) { return PauseOrder{call.subject, false}; }),
      api.route("POST", "api/v1/orders/*/cancel", SiteRole::planner, order_json,
                [](const ApiRequest& call) { return CancelOrder{call.subject}; }),
      {"POST", "api/v1/order-lists", SiteRole::planner,
       std::bind_front(post_order_list, std::cref(api)), kMaxOrderListBytes},
  };
}

}  // namespace takt
