#include "client/identify/matrix_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace aipled::client {
namespace {

/// Any RAM map will do that tells the LEDs apart.
RamBits tag_of(Led led) {
    return {static_cast<std::uint8_t>(led.grid), static_cast<std::uint8_t>(led.seg)};
}

/// Tries keys out on the daemon's own layout code, so that the two cannot disagree.
class Search {
public:
    Search(Outputs outputs, const LedTable& table) : outputs_(outputs), table_(table) {}

    std::optional<std::string> run() const {
        // In the order of preference: no blocks, blocks that stay in place, and moved blocks.
        for (const bool moved : {false, true}) {
            for (unsigned turns = 0; turns < 8; ++turns) {
                for (const unsigned rotate : {0, 180, 90, 270}) {
                    for (const bool mirror : {false, true}) {
                        // Moving and flipping the blocks does all that the other orientations do.
                        if (moved && (mirror || rotate >= 180)) {
                            continue;
                        }
                        const Blocks blocks{(turns & 1) != 0, (turns & 2) != 0, (turns & 4) != 0};
                        if (auto keys = attempt(blocks, moved, {rotate, mirror})) {
                            return keys;
                        }
                    }
                }
            }
        }
        return std::nullopt;
    }

private:
    std::optional<std::string> attempt(const Blocks& blocks, bool moved,
                                       Orientation orientation) const {
        Wiring wiring{.kind = Kind::matrix,
                      .width = static_cast<unsigned>(table_.front().size()),
                      .height = static_cast<unsigned>(table_.size()),
                      .blocks = blocks};
        if (orientation.rotate % 180 != 0) {
            std::swap(wiring.width, wiring.height);
        }
        const bool has_blocks = wiring.width % block_size == 0 && wiring.height % block_size == 0;
        if (wiring.width > outputs_.segs || wiring.height > outputs_.grids ||
            (!has_blocks && (moved || blocks != Blocks{}))) {
            return std::nullopt;
        }
        auto& order = wiring.blocks.order;
        order.resize(moved ? wiring.width / block_size * (wiring.height / block_size) : 0);
        std::iota(order.begin(), order.end(), 1U);
        do {
            if (fits(wiring, orientation)) {
                return keys_of(wiring, orientation);
            }
        } while (std::next_permutation(order.begin(), order.end()));
        return std::nullopt;
    }

    bool fits(const Wiring& wiring, Orientation orientation) const {
        const Panel panel = oriented(panel_of(wiring, outputs_, tag_of), orientation);
        return std::all_of(panel.lamps.begin(), panel.lamps.end(), [&](const Lamp& lamp) {
            const std::optional<Led> led = table_[lamp.y][lamp.x];
            return led && tag_of(*led) == lamp.spot.bits;
        });
    }

    std::string keys_of(const Wiring& wiring, Orientation orientation) const {
        std::string keys;
        const auto add = [&](bool needed, const std::string& line) {
            keys += needed ? line + '\n' : "";
        };
        const Blocks& blocks = wiring.blocks;
        add(wiring.width != outputs_.segs, fmt::format("width = {}", wiring.width));
        add(wiring.height != outputs_.grids, fmt::format("height = {}", wiring.height));
        add(blocks.flip_x, "blocks.flip-x = true");
        add(blocks.flip_y, "blocks.flip-y = true");
        add(blocks.transpose, "blocks.transpose = true");
        add(!blocks.order.empty(),
            fmt::format("blocks.order = [{}]", fmt::join(blocks.order, ", ")));
        add(orientation.rotate != 0, fmt::format("rotate = {}", orientation.rotate));
        add(orientation.mirror, "mirror = true");
        add(keys.empty(), "# This board has the plain wiring, and needs no keys.");
        return keys;
    }

    Outputs outputs_;
    const LedTable& table_;
};

}  // namespace

std::string led_table_key(const LedTable& table) {
    std::string key = "leds = [\n";
    for (const auto& row : table) {
        std::vector<std::string> leds(row.size());
        std::transform(row.begin(), row.end(), leds.begin(), [](const std::optional<Led>& led) {
            return led ? fmt::format("[{}, {}]", led->grid, led->seg) : "[]";
        });
        key += fmt::format("  [{}],\n", fmt::join(leds, ", "));
    }
    return key + "]\n";
}

std::string matrix_keys(Outputs outputs, const LedTable& table) {
    const auto keys = Search{outputs, table}.run();
    return keys ? *keys : led_table_key(table);
}

}  // namespace aipled::client
