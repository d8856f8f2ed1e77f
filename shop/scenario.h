#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "shop/arrivals.h"
#include "shop/ids.h"
#include "shop/order.h"
#include "shop/plant.h"
#include "shop/policy.h"

// The complete description of a shop and its orders. `load_scenario` reads one from a file.
namespace takt {

/// How the pages and the API of one computer are served.
struct WebSettings {
  /// The origin under which browsers reach the dashboard through a proxy, or empty.
  std::string public_origin;
  /// Whether reading needs a token even on loopback.
  bool requires_token = false;
  /// The paths of the PEM files for TLS on that computer. Both are empty for plain HTTP.
  std::string certificate;
  std::string private_key;

  bool operator==(const WebSettings&) const = default;
};

/// One computer of a deployment: an entry of the scenario's `hosts`.
struct Computer {
  static constexpr int kDefaultPort = 7100;

  std::string name;
  /// The IPv4 address at which the other computers reach it.
  std::string address;
  /// Its agents get ports from this one upwards.
  int first_port = kDefaultPort;
  /// The addresses of the agents that run on it.
  std::vector<std::string> runs;
  /// The address at which the coordinator serves the dashboard. It is empty for the default.
  std::string dashboard;
  SourceLocation location;
  WebSettings web;
  /// The addresses of the agents for which it runs a standby.
  std::vector<std::string> standby;
};

/// The PostgreSQL database that keeps the journals of the coordinator and the stages.
struct JournalDatabase {
  /// A libpq connection string. It never contains a password.
  std::string connection;
  /// The path of a file with the password, on each computer. It may be empty.
  std::string password_file;
  /// How long the lease on a journal lasts, in real time. It has a default.
  std::optional<Duration> lease;
  SourceLocation location;
};

/// A range of orders by their position in order of arrival. Positions count from 1, and both ends
/// are included.
struct OrderRange {
  std::int64_t first = 1;
  std::int64_t last = INT64_MAX;

  bool operator==(const OrderRange&) const = default;
};

/// Everything in a scenario file. The readers return only valid scenarios, except that they do not
/// check the names and parameters of rules. Threads may share one while none of them changes it.
struct Scenario {
  std::string name;
  TimeUnit unit = TimeUnit::minute;
  /// The date of time 0, as the time since 1970-01-01 00:00 on the shop's wall clock.
  std::optional<Duration> start;
  /// The time zone of that clock. It is empty if the clock is never changed.
  std::string time_zone;
  /// If the clock shows `start` twice and the second time is meant, this is the time between them.
  Duration start_fold;
  DateOrder date_order = DateOrder::unknown;
  std::uint64_t seed = 1;

  Names names;
  Plant plant;
  /// Indexed by `ProductId`.
  std::vector<std::shared_ptr<const Product>> products;

  /// As listed in the file, with their times not yet drawn. It is empty if there are `arrivals`.
  std::vector<Order> orders;
  std::optional<Arrivals> arrivals;
  /// Scripted cancellations, by order id.
  std::map<std::string, Time> cancellations;

  Policy policy;
  Network network;
  std::vector<Computer> hosts;
  std::optional<JournalDatabase> database;
  /// How long a running shop keeps its history and its closed orders. It has a default.
  std::optional<Duration> retention;
  /// Orders that finish before this time are left out of the measures.
  Time warm_up;
  /// Orders outside this range are left out too.
  OrderRange measured_orders;
  /// The run stops at this time, even if work remains.
  Time until = kNever;
  /// What the reader assumed, as sentences to show to the user.
  std::vector<std::string> notes;
  /// The paths of the files that it was read from, which no output may replace.
  std::vector<std::string> files;

  /// The product's name, or "one-off".
  std::string product_name(const Product& product) const {
    return product.id ? names.products[product.id] : "one-off";
  }
};

}  // namespace takt
