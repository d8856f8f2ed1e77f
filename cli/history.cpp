#include <functional>
#include <utility>

#include "cli/shop_connection.h"

namespace takt::cli {
namespace {

constexpr Duration kFollowInterval = kMillisecond * 500;

/// Reads the history page by page, and keeps its place between calls.
class HistoryReader {
 public:
  HistoryReader(ShopClient& client, ListEvents list, bool has_place)
      : client_(&client), list_(std::move(list)), has_place_(has_place) {}

  /// Passes each page up to the newest event to `use`. It warns if events were missed.
  void read_on(const std::function<void(const Answer&)>& use) {
    for (bool has_more = true; has_more;) {
      Answer page = client_->ask(list_);
      if (const auto note = has_place_ ? missed_events_note(list_.since, page) : std::nullopt) {
        print_notes({*note});
        page.notes.push_back(*note);
      }
      has_more = page.more.has_value();
      list_.since = page.more.value_or(page.last_event);
      has_place_ = true;
      use(page);
    }
  }

 private:
  ShopClient* client_;
  ListEvents list_;
  /// Whether the caller has the events up to `list_.since`, and so expects the very next one.
  bool has_place_;
};

/// It outlasts a restart of the coordinator, and ends only by a signal or an error.
[[noreturn]] void follow_history(HistoryReader& reader, ShopConnection& desk) {
  const auto print_page = [&](const Answer& page) {
    print((desk.json ? events_json_lines : events_text)(page.events, desk.context));
  };
  reader.read_on(print_page);
  for (bool has_warned = false;;) {
    desk.client.idle(kFollowInterval);
    try {
      reader.read_on(print_page);
      has_warned = false;
    } catch (const ShopUnavailable&) {
      if (!std::exchange(has_warned, true))
        print_notes({"the shop does not answer; the history will go on from here when it does"});
    }
  }
}

}  // namespace

int history(const HistoryArguments& arguments) {
  ShopConnection desk(arguments.desk);
  const Interval window =
      read_window_options(arguments.from, arguments.to, desk.context.calendar());
  ListEvents list{.order_id = arguments.order, .from = window.from, .to = window.to};
  if (arguments.since)
    list.since = read_integer(option_value("--since", *arguments.since), 0, INT64_MAX);
  HistoryReader reader(desk.client, list, arguments.since.has_value());
  if (arguments.follow) follow_history(reader, desk);

  Answer all;
  bool is_empty = true;
  reader.read_on([&](const Answer& page) {
    is_empty = is_empty && page.events.empty();
    if (!desk.json) return print(events_text(page.events, desk.context));
    all.events.insert(all.events.end(), page.events.begin(), page.events.end());
    all.notes.insert(all.notes.end(), page.notes.begin(), page.notes.end());
    all.now = page.now;
    all.read_only = page.read_only;
    all.first_event = page.first_event;
    all.last_event = page.last_event;
  });
  if (desk.json) print(history_json(all, desk.context));
  if (!desk.json && is_empty) print("There are no such events.\n");
  return kDone;
}

}  // namespace takt::cli
