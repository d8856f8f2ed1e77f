#pragma once

#include "cli/commands.h"
#include "node/api/answers.h"
#include "node/api/shop_client.h"

namespace takt::cli {

/// What the commands that talk to a running shop share.
struct ShopConnection {
  explicit ShopConnection(const ConnectionArguments& arguments)
      : client(StateDirectory(arguments.state),
               read_duration(arguments.timeout, TimeUnit::second, {"--timeout"})),
        context{&client.names(), client.cluster().unit, client.cluster().start,
                client.cluster().time_zone},
        json(arguments.json) {}

  using Writer = std::string (*)(const Answer&, const FormatContext&);
  int show(const Answer& answer, Writer as_text, Writer as_json) const {
    print((json ? as_json : as_text)(answer, context));
    return kDone;
  }

  ShopClient client;
  FormatContext context;
  bool json;
};

}  // namespace takt::cli
