#pragma once

#include <fmt/core.h>

#include "layers/layer_stack.hpp"
#include "surfaces.hpp"
#include "type/fonts.hpp"

namespace aipled {

using namespace std::chrono_literals;
using namespace surfaces;
using std::chrono::milliseconds;

/// A layer stack with clocks that the test moves.
struct Screen {
    using What = decltype(Request::content);

    explicit Screen(const Surface& surface,
                    std::shared_ptr<Fonts> fonts = std::make_shared<Fonts>())
        : stack(surface, std::move(fonts), ""), width(surface.width) {}

    Screen& show(What content, Options options = {}, const std::string& owner = "") {
        stack.show({std::move(content), std::move(options)}, owner, now);
        return *this;
    }
    Screen& text(std::string words, Options options = {}) {
        return show(TextRequest{std::move(words)}, std::move(options));
    }
    Screen& pass(Nanos time) {
        now.steady += time;
        now.wall += time;
        return *this;
    }

    Picture picture() { return stack.render(now).picture; }

    std::string hex() {
        std::string bytes;
        for (const auto byte : picture().frame) {
            bytes += fmt::format("{}{:02x}", bytes.empty() ? "" : " ", byte);
        }
        return bytes;
    }

    /// A row a line.
    std::string art() {
        std::string rows;
        for (const auto pixel : picture().frame) {
            rows += pixel < 128 ? '.' : '#';
            rows += rows.size() % (width + 1) == width ? "\n" : "";
        }
        return rows;
    }

    /// Until the next change; `never` if there is none.
    Nanos wait() { return stack.render(now).next_change.value_or(now.steady + never) - now.steady; }
    Screen& next() { return pass(wait()); }

    /// The layers that have finished since the last call.
    std::vector<std::string> finished() {
        stack.render(now);
        std::vector<std::string> names;
        for (const LayerChange& change : stack.take_changes()) {
            if (change.type == LayerChange::Type::finished) {
                names.push_back(change.layer);
            }
        }
        return names;
    }

    /// Why the call was refused, if it was.
    std::optional<Refusal::Cause> refusal(What content, Options options = {}) {
        try {
            show(std::move(content), std::move(options));
        } catch (const Refusal& refused) {
            return refused.cause;
        }
        return std::nullopt;
    }

    static constexpr Nanos never{-1};

    LayerStack stack;
    unsigned width;
    /// 2024-01-01 00:00 UTC.
    Moment now{1000s, 1'704'067'200s};
};

inline constexpr auto invalid = Refusal::Cause::invalid_argument;
inline constexpr auto unknown = Refusal::Cause::unknown_option;
inline constexpr auto too_much = Refusal::Cause::limit_exceeded;

}  // namespace aipled
