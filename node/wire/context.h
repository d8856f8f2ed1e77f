#pragma once

#include "node/wire/encoding_cache.h"
#include "node/wire/name_resolver.h"
#include "node/wire/values.h"
#include "shop/product.h"

namespace takt::wire {

/// The state that a `Codec` keeps from one message to the next.
struct Context {
  NameResolver names;
  EncodingCache<Part> parts;
  EncodingCache<Product> products;
};

}  // namespace takt::wire
