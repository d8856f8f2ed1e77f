#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace takt {

/// The kinds of fault that `takt chaos` injects. docs/chaos.md describes each one.
enum class Fault : std::uint8_t {
  loss,
  duplication,
  delay,
  reordering,
  one_way,
  partition,
  pause,
  crash,
  blackout,
  skew,
  fence,
  outage,
  failed_commit,
  redeploy,
  failover,
  lost_journal,
  stale_journal,
  damaged_journal,
  amend,
  order_pause,
  drain,
  maintenance,
};

/// Whether it is a planner's change, and not a failure.
inline bool is_change(Fault fault) {
  return fault >= Fault::amend;
}

inline bool spoils_journals(Fault fault) {
  return fault >= Fault::lost_journal && fault <= Fault::damaged_journal;
}

struct FaultKind {
  std::string_view name;            ///< As written in `--faults` and in JSON.
  std::string_view report_label;    ///< Follows the count in a report.
  bool works_on_processes = false;  ///< Whether `--processes` supports it.
  /// The probability that a seed enables it. It is lower for a fault that excuses some checks.
  double share_of_seeds = 0.5;
};

/// In the order of `Fault`.
inline constexpr auto kFaultKinds = std::to_array<FaultKind>({
    {"loss", "packets lost"},
    {"duplication", "packets repeated"},
    {"delay", "packets delayed"},
    {"reordering", "packets delayed so that others overtake them"},
    {"one-way", "one-way partitions"},
    {"partition", "two-way partitions"},
    {"pause", "pauses of an agent", true},
    {"crash", "crashes of an agent", true},
    {"blackout", "crashes of all agents at once", true},
    {"skew", "starts with a wrong shop clock"},
    {"fence", "fences"},
    {"outage", "long outages of one agent, while the others are checked"},
    {"failed-commit", "commits that reported an error"},
    {"redeploy", "deployments of a changed shop", false, 0.3},
    {"failover", "takeovers by a standby", false, 0.3},
    {"lost-journal", "journals lost", false, 0.2},
    {"stale-journal", "journals replaced with an earlier copy", false, 0.2},
    {"damaged-journal", "journals damaged", false, 0.2},
    {"amend", "amendments of an order"},
    {"order-pause", "pauses of an order"},
    {"drain", "drains of a machine"},
    {"maintenance", "maintenances of a machine"},
});

/// A set of kinds of fault.
class FaultSet {
 public:
  /// Returns the named kinds, or all kinds if `names` is empty. It throws `InputError` for an
  /// unknown name, or if `processes` is true and a named kind does not work on real processes.
  static FaultSet named(const std::vector<std::string>& names, bool processes);

  bool has(Fault fault) const { return bits_.test(static_cast<std::size_t>(fault)); }
  void set(Fault fault, bool on = true) { bits_.set(static_cast<std::size_t>(fault), on); }
  bool is_all() const { return bits_.all(); }
  bool empty() const { return bits_.none(); }

 private:
  std::bitset<kFaultKinds.size()> bits_;
};

/// How many faults of each kind were injected.
struct FaultCounts {
  std::array<std::int64_t, kFaultKinds.size()> counts{};

  std::int64_t& operator[](Fault fault) { return counts.at(static_cast<std::size_t>(fault)); }
};

}  // namespace takt
