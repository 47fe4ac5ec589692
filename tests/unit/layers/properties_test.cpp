#include <gtest/gtest.h>

#include <rapidcheck.h>

#include <algorithm>
#include <cmath>

#include "pick.hpp"
#include "screen.hpp"

namespace aipled {
namespace {

/// Digits as a person reads them.
std::string read_out(const Frame& frame) {
    const Frame shapes{0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x40, 0x00};
    std::string text;
    for (const auto byte : frame) {
        if (byte == 0x08) {
            text += '.';
            continue;
        }
        text +=
            "0123456789- ?"[std::find(shapes.begin(), shapes.end(), byte & 0x7f) - shapes.begin()];
        text += (byte & 0x80) != 0 ? "." : "";
    }
    text.erase(text.find_last_not_of(' ') + 1);
    return text.substr(text.find_first_not_of(' '));
}

void check_number() {
    Frame fitted(pick(1, 8));
    const int dots = pick(0, 2);
    for (auto& bits : fitted) {
        bits = (dots == 2 ? pick(0, 1) : dots) != 0 ? 0xff : 0x7f;
    }
    const double value = pick(-99999, 99999) / std::pow(10, pick(-2, 7));
    Options options{{"zero-pad", pick(0, 1) != 0}};
    if (pick(0, 1) != 0) {
        options["decimals"] = 1.0 * pick(0, 6);
    }
    const auto text =
        read_out(Screen{digits(fitted)}.show(NumberRequest{value}, options).picture().frame);
    if (std::to_string(std::llround(value)).size() > fitted.size()) {
        RC_ASSERT(text == std::string(fitted.size(), '-'));
        return;
    }
    std::size_t length = 0;
    const double read = std::stod(text, &length);
    const auto decimals = text.size() - std::min(text.find('.'), text.size() - 1) - 1;
    RC_ASSERT(length == text.size());
    RC_ASSERT(std::abs(read - value) <= 0.500001 / std::pow(10, decimals));
}

TEST(Properties, AShownNumberReadsBackWithinHalfOfItsLastDigit) {
    EXPECT_TRUE(rc::check([] {
        for (int n = 0; n < 20; ++n) {
            check_number();
        }
    }));
}

/// Layers as the manual describes them: each pixel goes to the highest priority, then the newest.
struct Model {
    struct Entry {
        int priority, x, y, width, height, order;
        std::uint8_t level;
        Nanos end;
        std::string tied_to;
    };

    Frame frame(Nanos now) const {
        Frame pixels;
        for (int y = 0; y < 3; ++y) {
            for (int x = 0; x < 4; ++x) {
                const Entry* best = nullptr;
                for (const auto& [name, e] : entries) {
                    if (now < e.end && x >= e.x && x < e.x + e.width && y >= e.y &&
                        y < e.y + e.height &&
                        (!best ||
                         std::tie(e.priority, e.order) > std::tie(best->priority, best->order))) {
                        best = &e;
                    }
                }
                pixels.push_back(best ? best->level : 0);
            }
        }
        return pixels;
    }

    std::map<std::string, Entry> entries;
};

void show_on_both(Screen& screen, Model& model, const std::string& name, const std::string& owner,
                  int order) {
    Model::Entry e{.priority = pick(-1, 1), .x = pick(0, 3), .y = pick(0, 2), .order = order};
    e.width = pick(1, 4 - e.x);
    e.height = pick(1, 3 - e.y);
    e.level = pick(0, 3);
    e.tied_to = pick(0, 1) != 0 ? owner : "";
    Options options{{"layer", name},
                    {"priority", 1.0 * e.priority},
                    {"x", 1.0 * e.x},
                    {"y", 1.0 * e.y},
                    {"width", 1.0 * e.width},
                    {"height", 1.0 * e.height},
                    {"tie", !e.tied_to.empty()}};
    const int ttl = pick(0, 4);
    e.end = ttl != 0 ? screen.now.steady + milliseconds{ttl} : Nanos::max();
    if (ttl != 0) {
        options["ttl"] = 1.0 * ttl;
    }
    screen.show(FrameRequest{Frame(e.width * e.height, e.level)}, options, owner);
    model.entries[name] = e;
}

TEST(Properties, AnyOrderOfLayerCallsGivesThePictureOfAPlainModel) {
    EXPECT_TRUE(rc::check([] {
        Screen screen{matrix(4, 3, 256)};
        Model model;
        for (int order = 0; order < 40; ++order) {
            const auto name = std::to_string(pick(0, 5));
            const auto owner = std::to_string(pick(0, 2));
            const int call = pick(0, 19);
            if (call == 0) {
                screen.stack.clear({{"all", true}});
                model.entries.clear();
            } else if (call <= 2) {
                screen.stack.clear({{"layer", name}});
                model.entries.erase(name);
            } else if (call <= 4) {
                screen.stack.drop_tied(owner);
                std::erase_if(model.entries,
                              [&](const auto& e) { return e.second.tied_to == owner; });
            } else if (call <= 7) {
                screen.pass(milliseconds{pick(1, 2)});
            } else if (call == 8) {
                RC_ASSERT(screen.refusal(FrameRequest{}, {{"layer", name}}).has_value());
            } else {
                show_on_both(screen, model, name, owner, order);
            }
            RC_ASSERT(screen.picture().frame == model.frame(screen.now.steady));
        }
    }));
}

TEST(Properties, ThePictureChangesAtTheNextChangeAndNotBefore) {
    EXPECT_TRUE(rc::check([] {
        Screen screen{with_colon()};
        for (int n = pick(1, 4); n > 0; --n) {
            Options options{
                {"layer", std::to_string(n)}, {"x", 1.0 * pick(0, 2)}, {"blink", pick(0, 3) == 0}};
            if (pick(0, 2) == 0) {
                options["turn"] = 10.0 * pick(20, 90);
            }
            const std::vector<Screen::What> contents{TextRequest{"1"}, TextRequest{"1111123"},
                                                     ClockRequest{"%S"}, TimerRequest{600s}};
            screen.pass(10ms * pick(0, 99)).show(contents[pick(0, 3)], options);
        }
        const auto picture = screen.picture();
        const Nanos wait = screen.wait();
        // Everything above happens on a multiple of 10 ms.
        for (Nanos time = 10ms; time < std::min<Nanos>(wait == Screen::never ? 1h : wait, 2s);
             time += 10ms) {
            const Moment then{screen.now.steady + time, screen.now.wall + time};
            RC_ASSERT(screen.stack.render(then).picture.frame == picture.frame);
        }
        if (wait != Screen::never && wait <= 2s) {
            RC_ASSERT(screen.pass(wait).picture().frame != picture.frame);
        }
    }));
}

}  // namespace
}  // namespace aipled
