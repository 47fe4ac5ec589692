#pragma once

#include "content/content.hpp"

namespace aipled {

/// Refuses a frame that is not the size of `surface`. `what` begins the message.
void check_frame(const Frame& frame, const Surface& surface, std::string_view what);

/// A caller's frame, of the right size, with the colon that it asks for.
Patch raw_patch(const Frame& frame, const Surface& surface);

/// Content that never changes.
std::unique_ptr<Content> make_still(Patch patch);

}  // namespace aipled
