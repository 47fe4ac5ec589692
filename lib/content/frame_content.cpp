#include "content/frame_content.hpp"

#include <fmt/core.h>

namespace aipled {
namespace {

class Still final : public Content {
public:
    explicit Still(Patch patch) : patch_(std::move(patch)) {}

    Patch draw(Nanos, const Moment&) const override { return patch_; }

private:
    Patch patch_;
};

}  // namespace

void check_frame(const Frame& frame, const Surface& surface, std::string_view what) {
    const std::size_t wanted = surface.width * surface.height;
    if (frame.size() != wanted) {
        const auto cells = surface.kind == Kind::segment
                               ? "digit"
                               : fmt::format("pixel of {}x{}", surface.width, surface.height);
        throw Refusal(Refusal::Cause::invalid_argument,
                      fmt::format("{} has {} bytes but needs {}, one for each {}", what,
                                  frame.size(), wanted, cells));
    }
}

Patch raw_patch(const Frame& frame, const Surface& surface) {
    return {frame, colon_is_bit_7(surface) && (frame[surface.colon_after - 1] & dot_bit) != 0};
}

std::unique_ptr<Content> make_still(Patch patch) {
    return std::make_unique<Still>(std::move(patch));
}

std::unique_ptr<Content> make_content(const FrameRequest& request, const Canvas& canvas,
                                      OptionReader&) {
    check_frame(request.frame, canvas.surface, "the frame");
    return make_still(raw_patch(request.frame, canvas.surface));
}

}  // namespace aipled
