#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "agents/agent.h"
#include "coordinator/settings/agent_settings.h"
#include "node/wire/protocol.h"

namespace takt {

namespace wire {
struct Context;
}

/// The messages that one agent receives in one round, with the time.
struct Delivery {
  Clocks clocks;
  std::vector<Letter> letters;
  bool traces = false;  ///< As in `Effects`.
};

/// Converts between the agents' structs and the serialized Protobuf messages of `proto/`.
///
/// Any call may throw `WireError`, and the codec can still be used afterwards. Decoding validates
/// each message on its own, so that its indices, structure and times are safe for an agent to use.
/// One thread at a time may use a codec.
class Codec {
 public:
  /// Starts with no names, and gives each new name an id when it first decodes it.
  Codec();
  /// What decoding does with a name that the codec was not given.
  enum class OtherNames : std::uint8_t { refused, learned };
  /// Starts with a copy of `names`, so it uses the same ids.
  explicit Codec(const Names& names, OtherNames others = OtherNames::refused);
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  ~Codec();

  /// The names behind all the ids that this codec decodes and encodes. The reference is valid as
  /// long as the codec, and decoding may add names to it.
  const Names& names() const;

  std::string encode_hello(Address agent) const;
  Address decode_hello(std::string_view frame);
  std::string encode_settings(const AgentSettings& settings);
  AgentSettings decode_settings(std::string_view frame);

  /// These two return one frame, or several if the contents exceed `kFrameSplitBytes` bytes.
  std::vector<std::string> encode_turn(const Delivery& delivery);
  std::vector<std::string> encode_effects(const Effects& effects);
  /// These two append the contents of one frame, and return whether it was the last frame. Every
  /// message in a turn must be addressed to `agent`, and every message in effects must be from it.
  bool decode_turn(std::string_view frame, Address agent, Delivery& delivery);
  bool decode_effects(std::string_view frame, Address agent, Effects& effects);

  // These are for the wall clock. Each value is one frame.
  /// `sent` is the sender's link time. A frame has it only if its sender writes a trace.
  std::string encode_letter(const Letter& letter, std::optional<Time> sent = {});
  Letter decode_letter(std::string_view frame, std::optional<Time>* sent = nullptr);
  std::string encode_request(const Request& request);
  /// It sets `request.token` before it decodes the body, so that a refusal can repeat the token.
  void decode_request(std::string_view frame, Request& request);
  std::string encode_reply(const Reply& reply);
  Reply decode_reply(std::string_view frame);

  // A fact is encoded as the body of a journal row, and not as a frame.
  std::string encode_fact(const Fact& fact);
  Fact decode_fact(std::string_view bytes);

  /// The inverse of `Address::text`.
  Address address(std::string_view text);

 private:
  std::unique_ptr<wire::Context> context_;
};

}  // namespace takt
