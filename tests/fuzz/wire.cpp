// Every kind of frame, and a journal's rows. A letter that is accepted must decode once it is
// encoded again.

#include "fuzz.h"
#include "node/wire/codec.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace takt;
  const std::string_view frame(data, size);
  Codec codec;
  const Address machine = codec.address("machine/Fräse 2");
  Delivery delivery;
  Effects effects;
  Request request;
  std::string again;
  accepts<WireError>([&] { again = codec.encode_letter(codec.decode_letter(frame)); });
  if (!again.empty()) codec.decode_letter(again);
  accepts<WireError>([&] { codec.decode_hello(frame); });
  accepts<WireError>([&] { codec.decode_settings(frame); });
  accepts<WireError>([&] { codec.decode_turn(frame, machine, delivery); });
  accepts<WireError>([&] { codec.decode_effects(frame, machine, effects); });
  accepts<WireError>([&] { codec.decode_request(frame, request); });
  accepts<WireError>([&] { codec.decode_reply(frame); });
  accepts<WireError>([&] { codec.decode_fact(frame); });
  return 0;
}
