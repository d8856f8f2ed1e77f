#include "launch/emulation/trace_logs.h"

#include <map>
#include <utility>

#include "node/system/trace_log.h"

namespace takt {
namespace {

/// Finds when one agent received messages. It reads its log only as far ahead as it must.
class Receipts {
 public:
  explicit Receipts(const std::filesystem::path& directory) : log_(directory) {}

  std::optional<Time> take(const std::string& sender, Time sent) {
    const Key key{sent, sender};
    while (!received_.contains(key) && read_until_ <= sent + TraceLogs::kLongestLatency) {
      std::optional<TraceLogEntry> entry = log_.next();
      read_until_ = entry ? entry->time : kNever;
      if (entry && entry->kind == TraceLogEntry::Kind::received)
        received_.emplace(Key{entry->sent, std::move(entry->data)}, entry->time);
    }
    const auto found = received_.extract(key);
    return found ? std::optional(found.mapped()) : std::nullopt;
  }

 private:
  using Key = std::pair<Time, std::string>;

  TraceLogReader log_;
  Time read_until_;
  std::map<Key, Time> received_;
};

/// Reads several logs as one, in order of time.
class MergedLogs {
 public:
  void add(Address agent, const std::filesystem::path& directory) {
    logs_.try_emplace(agent, directory);
    read_from(agent);
  }

  std::optional<std::pair<Address, TraceLogEntry>> next() {
    if (heads_.empty()) return std::nullopt;
    auto head = heads_.extract(heads_.begin());
    read_from(head.key().second);
    return std::pair(head.key().second, std::move(head.mapped()));
  }

 private:
  void read_from(Address agent) {
    if (std::optional<TraceLogEntry> entry = logs_.at(agent).next()) {
      const std::pair key(entry->time, agent);
      heads_.emplace(key, std::move(*entry));
    }
  }

  std::map<Address, TraceLogReader> logs_;
  std::map<std::pair<Time, Address>, TraceLogEntry> heads_;  ///< The next entry of each log.
};

}  // namespace

TraceLogs::TraceLogs(std::vector<std::string> agents) : agents_(std::move(agents)) {
  for (std::size_t i = 0; i < agents_.size(); ++i) std::filesystem::create_directory(directory(i));
}

std::filesystem::path TraceLogs::directory(std::size_t agent) const {
  return root_.path() / std::to_string(agent);
}

void TraceLogs::merge(Interval run, const ClockMapping& clock, Codec& codec, Tracer& tracer) const {
  const auto clocks = [&](Time link) { return Clocks{clock.at(link).shop, Time(link - run.from)}; };
  tracer.use_wall_clock({clock.speed, clocks(clock.origin.link)});
  MergedLogs logs;
  std::map<Address, Receipts> receipts;
  for (std::size_t i = 0; i < agents_.size(); ++i) {
    logs.add(codec.address(agents_[i]), directory(i));
    receipts.try_emplace(codec.address(agents_[i]), directory(i));
  }
  for (auto next = logs.next(); next && next->second.time < run.to; next = logs.next()) {
    const auto& [agent, entry] = *next;
    if (entry.kind == TraceLogEntry::Kind::routing) {
      Effects effects;
      codec.decode_effects(entry.data, agent, effects);
      for (const RoutingRecord& record : effects.routings)
        tracer.add(record, clocks(entry.time).link);
    } else if (entry.kind == TraceLogEntry::Kind::sent) {
      const Letter letter = codec.decode_letter(entry.data);
      const auto arrival = receipts.at(letter.to).take(agent.text(codec.names()), entry.time);
      tracer.add(letter, clocks(entry.time),
                 arrival ? std::optional(clocks(*arrival)) : std::nullopt);
    }
  }
}

}  // namespace takt
