#include "node/transport/mesh.h"

#include <sys/resource.h>

#include <optional>
#include <utility>

#include "node/wire/copy_frame.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Each peer takes three descriptors. The usual soft limit of 1,024 matters only to `select`.
void allow_all_descriptors() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace

Mesh::Mesh(const Services& services, KeyPair keys, const LinkTiming& timing, Handler handler)
    : services_(services),
      keys_(std::move(keys)),
      time_to_live_(timing.max_message_delay()),
      handler_(std::move(handler)) {
  allow_all_descriptors();
  for (const auto& [address, peer] : services.cluster->peers) {
    if (peer.key != keys_.public_key) continue;
    listeners_.try_emplace(
        peer.endpoint, *services.loop, *services.authenticator, Service::letters, peer.endpoint,
        keys_, *services.refusals,
        [this](Listener::Caller caller, std::string_view frame) { on_frame(caller.key, frame); });
  }
}

const ClusterConfig::Peer* Mesh::find(Address peer) const {
  const auto found = services_.cluster->peers.find(peer.text(services_.codec->names()));
  return found == services_.cluster->peers.end() ? nullptr : &found->second;
}

void Mesh::send(const Letter& letter) {
  std::optional<Time> sent;
  if (trace_log_ != nullptr && letter.to.is_agent() && letter.to != letter.from)
    sent = trace_log_->next_send_time();
  std::string frame = services_.codec->encode_letter(letter, sent);
  if (sent) trace_log_->add({.kind = TraceLogEntry::Kind::sent, .time = *sent, .data = frame});
  send_frame(letter.to.text(services_.codec->names()), std::move(frame));
}

void Mesh::send(const CopyStatus& status) {
  send_frame("coordinator", encode_copy_status(status));
}

void Mesh::send_frame(const std::string& address, std::string frame) {
  const ClusterConfig& cluster = *services_.cluster;
  const auto peer = cluster.peers.find(address);
  if (peer == cluster.peers.end()) {
    services_.refusals->note_dropped(address);
    return;
  }
  const auto dialer_for = [&](const std::string& endpoint) -> Dialer& {
    if (const auto found = dialers_.find(endpoint); found != dialers_.end()) return found->second;
    const ClusterConfig::Peer remote{endpoint, peer->second.key};
    return dialers_.try_emplace(endpoint, *services_.loop, remote, keys_, time_to_live_)
        .first->second;
  };
  if (const auto standby = cluster.standbys.find(address); standby != cluster.standbys.end())
    dialer_for(standby->second.endpoint).send(frame);
  dialer_for(peer->second.endpoint).send(std::move(frame));
}

void Mesh::use_keys(const KeyPair& keys) {
  keys_ = keys;
  for (auto& [endpoint, listener] : listeners_) listener.use_keys(keys);
  const ClusterConfig& cluster = *services_.cluster;
  const auto update = [&](const std::string& endpoint, const std::string& address) {
    if (const auto found = dialers_.find(endpoint); found != dialers_.end())
      found->second.use_keys(cluster.peers.at(address).key, keys);
  };
  for (const auto& [address, peer] : cluster.peers) update(peer.endpoint, address);
  for (const auto& [address, standby] : cluster.standbys) update(standby.endpoint, address);
}

bool Mesh::take_copy_status(std::string_view key, std::string_view frame) {
  if (!on_status_ || frame.size() > kMaxLetterBytes) return false;
  std::optional<CopyStatus> status = decode_copy_status(frame);
  if (!status) return false;
  const auto listed = services_.cluster->peers.find(status->agent);
  if (listed == services_.cluster->peers.end() || listed->second.key != key) {
    services_.refusals->note("a status has the wrong key for its sender, " + quote(status->agent));
  } else {
    on_status_(std::move(*status));
  }
  return true;
}

void Mesh::on_frame(std::string_view key, std::string_view frame) {
  const Time arrived = link_time();
  const auto require_key = [&](Address peer, std::string_view expected, std::string_view message) {
    const ClusterConfig::Peer* listed = find(peer);
    if (listed != nullptr && listed->key == expected) return;
    throw WireError(fmt::format("{} {}", message, quote(peer.text(services_.codec->names()))));
  };
  std::optional<Letter> letter;
  std::optional<Time> sent;
  try {
    if (frame.size() > kMaxLetterBytes)
      throw WireError(fmt::format("a message has over {} bytes", kMaxLetterBytes));
    letter = services_.codec->decode_letter(frame, &sent);
    require_key(letter->from, key, "a message has the wrong key for its sender,");
    require_key(letter->to, keys_.public_key, "a message is for another process,");
  } catch (const WireError& error) {
    if (!take_copy_status(key, frame)) services_.refusals->note(error.what());
    return;
  }
  if (trace_log_ != nullptr && sent) {
    trace_log_->add({TraceLogEntry::Kind::received, arrived, *sent,
                     letter->from.text(services_.codec->names())});
  }
  handler_(*letter, arrived);
}

}  // namespace takt
