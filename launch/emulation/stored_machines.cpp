#include "launch/emulation/stored_machines.h"

#include <utility>

#include "launch/emulation/bootstrap.h"
#include "shop/text.h"

namespace takt {
namespace {

// The kinds of journal row. For a start, `first` is its shop time, `second` is its sequence number,
// and the body is the encoded message. The single horizon row has its time as a decimal body.
constexpr std::string_view kStartRow = "start";
constexpr std::string_view kHorizonRow = "horizon";

}  // namespace

StoredMachines::StoredMachines(const Scenario& scenario, const NodeDirectory& node_directory,
                               Codec& codec)
    : codec_(&codec), journal_(node_directory.journal(), kEmulatorNode), machines_(scenario) {
  journal_.read([&](std::string_view kind, std::uint64_t first, std::string_view body) {
    if (kind == kHorizonRow) {
      horizon_ = Time(Duration(parse_integer(body).value_or(0)));
      return;
    }
    ++starts_;
    last_start_ = Time(Duration(static_cast<std::int64_t>(first)));
    Letter letter = codec.decode_letter(body);
    std::vector<Letter> discarded;
    machines_.receive(letter.to.machine(), std::move(letter.message), last_start_, discarded);
  });
}

void StoredMachines::receive(const Letter& letter, Time now, std::vector<Letter>& out) {
  const MachineId machine = letter.to.machine();
  const auto* start = std::get_if<Start>(&letter.message);
  if (start != nullptr && start->sequence > machines_.machine(machine).sequence()) {
    const auto at = static_cast<std::uint64_t>(now.micros());
    if (!store({kStartRow, letter.from.text(codec_->names()), at, ++starts_,
                codec_->encode_letter(letter)}))
      return;
    last_start_ = now;
  }
  machines_.receive(machine, copy_of(letter.message), now, out);
}

void StoredMachines::move_horizon(Time horizon) {
  horizon_ = horizon;
  store({.kind = kHorizonRow, .body = std::to_string(horizon.micros())});
}

bool StoredMachines::store(Journal::Change change) {
  try {
    journal_.write({std::move(change)});
    return true;
  } catch (const DiskError&) {
    return false;
  }
}

}  // namespace takt
