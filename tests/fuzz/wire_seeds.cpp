// Writes one of every frame into a directory, for the wire's fuzzer to start from.

#include <fstream>

#include "../node/samples.h"

int main(int argc, char** argv) {
  using namespace takt;
  if (argc != 2) return 2;
  Codec codec(samples::names());
  int count = 0;
  const auto save = [&](const std::string& frame) {
    std::ofstream(argv[1] + ("/" + std::to_string(++count)), std::ios::binary) << frame;
  };
  for (const Letter& letter : samples::letters()) save(codec.encode_letter(letter));
  for (const Fact& fact : samples::facts()) save(codec.encode_fact(fact));
  for (const AgentSettings& settings : samples::settings()) save(codec.encode_settings(settings));
  for (const RequestBody& body : samples::petitions())
    save(codec.encode_request({1, std::make_shared<RequestBody>(body)}));
  save(codec.encode_reply({1, std::make_shared<Answer>(samples::answer())}));
  save(codec.encode_turn({{}, samples::letters()}).front());
  save(codec.encode_hello(samples::kReceiver));
  return 0;
}
