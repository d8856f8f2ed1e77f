#pragma once

#include "cli/commands.h"
#include "node/api/answers.h"
#include "node/api/shop_client.h"

namespace takt::cli {

/// What the commands that talk to a running shop share.
struct ShopDesk {
  explicit ShopDesk(const DeskArguments& arguments)
      : clerk(StateDirectory(arguments.state),
              read_duration(arguments.timeout, TimeUnit::second, {"--timeout"})),
        idiom{&clerk.names(), clerk.roster().unit, clerk.roster().start, clerk.roster().time_zone},
        json(arguments.json) {}

  using Writer = std::string (*)(const Answer&, const Idiom&);
  int show(const Answer& answer, Writer as_text, Writer as_json) const {
    print((json ? as_json : as_text)(answer, idiom));
    return kDone;
  }

  Clerk clerk;
  Idiom idiom;
  bool json;
};

}  // namespace takt::cli
