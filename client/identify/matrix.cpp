#include <algorithm>
#include <map>

#include "client/errors.hpp"
#include "client/identify/interview.hpp"
#include "client/identify/matrix_keys.hpp"
#include "config/limits.hpp"

namespace aipled::client {
namespace {

/// From 0 at the top left.
struct Place {
    int x = 0;
    int y = 0;
};
using Sighting = std::optional<Place>;

/// The output that begins the block of eight that `output` is in.
unsigned block_start(unsigned output) {
    return (output - 1) / block_size * block_size + 1;
}

/// Finds where each LED is from as few sightings as the board allows. Each guess is shown to the
/// user, and the next one asks more.
class Survey {
public:
    explicit Survey(const Interview& user) : user_(user) {
        for (unsigned grid = 1; grid <= user.outputs.grids; ++grid) {
            for (unsigned seg = 1; seg <= user.outputs.segs; ++seg) {
                all_.push_back({grid, seg});
            }
        }
    }

    LedTable run() {
        ask_size();
        for (const auto guess : {&Survey::by_blocks, &Survey::by_rows_and_columns}) {
            if (LedTable table = table_from(guess); confirmed(table)) {
                return table;
            }
            user_.say("Then it takes some more questions.\n");
        }
        return table_from(&Survey::sight);
    }

private:
    void ask_size() {
        user_.light(all_);
        user_.ask("How many columns and rows of dots are lit? (such as 32 8)",
                  [&](const std::string& answer) {
                      if (means_none(answer)) {
                          throw Failure{"nothing lit; check the wires, and run \"ledctl doctor\""};
                      }
                      size_ = numbers_in(answer);
                      return size_.size() == 2 && std::min(size_[0], size_[1]) >= 1 &&
                             std::max(size_[0], size_[1]) <= config::max_led_table_side;
                  });
    }

    bool is_inside(Place place) const {
        return static_cast<unsigned>(place.x) < size_[0] &&
               static_cast<unsigned>(place.y) < size_[1];
    }

    /// Asks only once for each LED.
    Sighting sight(Led led) {
        const auto [entry, is_new] = seen_.try_emplace({led.grid, led.seg});
        Sighting& sighting = entry->second;
        if (is_new) {
            user_.light({led});
            user_.ask("Which column and row is lit? (1 1 is the top left; Enter for none)",
                      [&](const std::string& answer) {
                          const auto numbers = numbers_in(answer);
                          if (numbers.size() == 2) {
                              const Place place{static_cast<int>(numbers[0] - 1),
                                                static_cast<int>(numbers[1] - 1)};
                              sighting = is_inside(place) ? Sighting{place} : std::nullopt;
                          }
                          return sighting || means_none(answer);
                      });
        }
        return sighting;
    }

    /// The first LED that the user can see, of those that begin a block if any of them is fitted.
    std::pair<Led, Place> anchor() {
        for (const bool corners_only : {true, false}) {
            for (const Led led : all_) {
                if (!corners_only || led == Led{block_start(led.grid), block_start(led.seg)}) {
                    if (const Sighting place = sight(led)) {
                        return {led, *place};
                    }
                }
            }
        }
        throw Failure{"no single dot lit; check the wires, and run \"ledctl doctor\""};
    }

    /// The way from the anchor to an LED on its GRID or its SEG.
    Sighting way_to(Led led) {
        const Place start = anchor().second;
        const Sighting end = led.grid <= user_.outputs.grids && led.seg <= user_.outputs.segs
                                 ? sight(led)
                                 : std::nullopt;
        return end ? Sighting{{end->x - start.x, end->y - start.y}} : std::nullopt;
    }

    /// Most boards are 8x8 blocks that are wired in order, and all in one way.
    Sighting by_blocks(Led led) {
        const Led first = anchor().first;
        const Place along_segs = way_to({first.grid, first.seg + 1}).value_or(Place{});
        const Place along_grids = way_to({first.grid + 1, first.seg}).value_or(Place{});
        const Led corner{block_start(led.grid), block_start(led.seg)};
        const Sighting start = sight(corner);
        if (!start) {
            return std::nullopt;
        }
        const auto segs = static_cast<int>(led.seg - corner.seg);
        const auto grids = static_cast<int>(led.grid - corner.grid);
        return Place{start->x + segs * along_segs.x + grids * along_grids.x,
                     start->y + segs * along_segs.y + grids * along_grids.y};
    }

    /// A matrix that was wired by hand has its rows and its columns in any order.
    Sighting by_rows_and_columns(Led led) {
        const auto [first, start] = anchor();
        const Sighting to_seg = way_to({first.grid, led.seg});
        const Sighting to_grid = way_to({led.grid, first.seg});
        if (!to_seg || !to_grid) {
            return std::nullopt;
        }
        return Place{start.x + to_seg->x + to_grid->x, start.y + to_seg->y + to_grid->y};
    }

    LedTable table_from(Sighting (Survey::*guess)(Led)) {
        LedTable table(size_[1], std::vector<std::optional<Led>>(size_[0]));
        for (const Led led : all_) {
            if (const Sighting place = (this->*guess)(led);
                place && is_inside(*place) && !table[place->y][place->x]) {
                table[place->y][place->x] = led;
            }
        }
        return table;
    }

    /// No swap of rows or of columns within a block leaves a staircase as it was.
    bool confirmed(const LedTable& table) const {
        std::vector<Led> stairs;
        for (unsigned y = 0; y < size_[1]; ++y) {
            for (unsigned x = 0; x < size_[0]; ++x) {
                const std::optional<Led> led = table[y][x];
                if (!led) {
                    return false;
                }
                if (x % block_size <= y % block_size) {
                    stairs.push_back(*led);
                }
            }
        }
        user_.light(stairs);
        user_.say("\n  #\n  ##\n  ###\n  ####\n\n");
        return user_.ask_yes(
            "Is there an even staircase like this in each 8x8 square from the top left?");
    }

    const Interview& user_;
    std::vector<Led> all_;
    /// Columns and rows.
    std::vector<unsigned> size_;
    std::map<std::pair<unsigned, unsigned>, Sighting> seen_;
};

}  // namespace

std::string identify_matrix(const Interview& user) {
    // A preset may have chosen the mode, and the keys take the preset's place.
    std::string note;
    for (const auto& [outputs, setting] : user.modes) {
        if (outputs.grids == user.outputs.grids && !setting.empty()) {
            note = "# The display must have " + setting + ".\n";
        }
    }
    return note + matrix_keys(user.outputs, Survey{user}.run());
}

}  // namespace aipled::client
