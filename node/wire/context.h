#pragma once

#include "node/wire/encoding_cache.h"
#include "node/wire/name_resolver.h"
#include "node/wire/values.h"
#include "shop/product.h"

namespace takt::wire {

/// What a codec remembers from one message to the next.
struct Context {
  Lexicon names;
  Memo<Part> parts;
  Memo<Product> products;
};

}  // namespace takt::wire
