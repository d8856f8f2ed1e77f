#include "report/orders_csv.h"

#include <fmt/core.h>

#include <array>
#include <optional>

#include "formats/sheets/csv.h"

namespace takt {

std::string_view name_of(OrderRecord::Status status) {
  return std::array{"completed", "cancelled", "unfinished"}.at(static_cast<std::size_t>(status));
}

std::string orders_csv(const std::vector<OrderRecord>& orders, TimeUnit unit) {
  const auto cell = [unit](std::optional<Time> time) {
    return time ? format_time(*time, unit) : "";
  };
  std::string text =
      "order,product,arrival,release,due,completion,status,quantity,forecast,rejects,flow_time,"
      "lateness,promise,promise_earliest,promise_latest\n";
  for (const OrderRecord& order : orders) {
    const bool completed = order.status == OrderRecord::Status::completed;
    text += fmt::format(
        "{},{},{},{},{},{},{},{},{},{},{},{},{}\n", csv_text(order.id), csv_text(order.product),
        cell(order.arrival), cell(order.release), cell(order.due), completed ? cell(order.end) : "",
        name_of(order.status), order.terms.quantity.text(), cell(order.forecast), order.rejects,
        completed ? format_duration(order.end - order.arrival, unit) : "",
        completed && order.due ? format_duration(order.end - *order.due, unit) : "",
        order.promise ? fmt::format("{},{},{}", cell(order.promise->date),
                                    cell(order.promise->earliest), cell(order.promise->latest))
                      : ",,");
  }
  return text;
}

}  // namespace takt
