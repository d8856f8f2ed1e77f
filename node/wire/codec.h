#pragma once

#include <memory>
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

/// One agent's letters of one round.
struct Delivery {
  Clocks clocks;
  std::vector<Letter> letters;
};

/// Turns the agents' structs into the frames of `proto/`, and back.
///
/// Every call may throw `WireError`, after which the codec can still be used. What decoding returns
/// is sound in itself: its indices, shapes and times are ones that an agent can work with. One
/// thread at a time may use a codec.
class Codec {
 public:
  /// It learns names as they arrive.
  Codec();
  /// It knows these names, by the same ids.
  enum class OtherNames : std::uint8_t { refused, learned };
  explicit Codec(const Names& names, OtherNames others = OtherNames::refused);
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  ~Codec();

  /// What the ids stand for in all that it decodes and encodes.
  const Names& names() const;

  std::string encode_hello(Address agent) const;
  Address decode_hello(std::string_view frame);
  std::string encode_settings(const AgentSettings& settings);
  AgentSettings decode_settings(std::string_view frame);

  /// One frame, or several if there is much to say.
  std::vector<std::string> encode_turn(const Delivery& delivery);
  std::vector<std::string> encode_effects(const Effects& effects);
  /// Each appends what one frame holds, which must be to or from `agent`, and says whether that
  /// frame was the last.
  bool decode_turn(std::string_view frame, Address agent, Delivery& delivery);
  bool decode_effects(std::string_view frame, Address agent, Effects& effects);

  // On the wall clock, a frame each.
  std::string encode_letter(const Letter& letter);
  Letter decode_letter(std::string_view frame);
  std::string encode_request(const Request& request);
  /// It sets the token as soon as that is known, so that a refusal can echo it.
  void decode_request(std::string_view frame, Request& request);
  std::string encode_reply(const Reply& reply);
  Reply decode_reply(std::string_view frame);

  // The body of a journal's row.
  std::string encode_fact(const Fact& fact);
  Fact decode_fact(std::string_view bytes);

  /// The inverse of `Address::text`.
  Address address(std::string_view text);

 private:
  std::unique_ptr<wire::Context> context_;
};

}  // namespace takt
