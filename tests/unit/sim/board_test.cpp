#include <cerrno>
#include <thread>

#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled::sim {
namespace {

constexpr SpiSetup mode_0{.clock_idles_high = false, .hertz = 1'000'000};
constexpr SpiSetup mode_3{.clock_idles_high = true, .hertz = 1'000'000};

void expect_changes_in_time_order(const std::vector<Edge>& edges, std::vector<bool> levels) {
    ASSERT_FALSE(edges.empty());
    Nanos time{};
    for (const Edge& edge : edges) {
        EXPECT_NE(edge.level, levels.at(edge.line));
        EXPECT_GE(edge.time, time);
        levels.at(edge.line) = edge.level;
        time = edge.time;
    }
}

TEST(Board, StartsEveryChipDarkWithTheSameJunkEachRunAndNewJunkAfterAPowerCycle) {
    for (const ChipSpec& spec : all_chips()) {
        Rig rig(spec.chip);
        const View first = rig.view();
        EXPECT_FALSE(first.lit);
        EXPECT_NE(first.image, Image{});
        EXPECT_EQ(first.image, Rig(spec.chip).view().image);
        rig.board.inject(0, Fault::power_cycle);
        EXPECT_NE(rig.view().image, first.image);
        EXPECT_TRUE(rig.trace.edges.empty());
    }
}

TEST(Board, GivesAWritesChangesOneTimeAndReturnsIt) {
    Rig rig(Chip::aip1616);
    const Nanos time = rig.pins->write(0b111, 0b010);
    EXPECT_EQ(time, rig.clock.now());
    EXPECT_EQ(rig.trace.edges, (std::vector<Edge>{{0, false, time}, {2, false, time}}));
}

TEST(Board, TracesWhatAChipDrives) {
    Rig rig(Chip::aip1651);
    rig.set(data_pin, false, 1us);
    rig.lsb_first(0x80);
    const Nanos time = rig.pins->set(clock_pin, false);
    EXPECT_EQ(rig.trace.edges.back(), (Edge{data_pin, false, time}));
    expect_changes_in_time_order(rig.trace.edges, {true, true});
}

TEST(Board, KeepsTheRecordThroughAPowerCycle) {
    Rig rig(Chip::aip33092);
    rig.bit(true, 1ns);
    rig.board.inject(0, Fault::power_cycle);
    EXPECT_EQ(rig.view().clocks, 1U);
    EXPECT_EQ(rig.view().breaches, 1U);
}

TEST(Board, FreezesTheLinesOfACrashedHostUntilItOpensThemAgain) {
    Rig rig(Chip::aip1616);
    rig.board.inject(0, Fault::crash, 3);
    rig.set(select_pin, false);
    rig.bits("11");
    EXPECT_EQ(rig.pins->error(), 0);
    rig.bits("0");
    EXPECT_EQ(rig.pins->error(), EPIPE);

    const std::vector<Edge> before = rig.trace.edges;
    rig.bits("101");
    rig.pins->drive(data_pin, true);
    rig.pins->listen(data_pin);
    rig.wait(1us);
    rig.pins.reset();
    EXPECT_EQ(rig.trace.edges, before);

    rig.pins = rig.board.open_pins();
    EXPECT_EQ(rig.pins->error(), 0);
    EXPECT_TRUE(rig.pins->read(data_pin) && rig.pins->read(select_pin));
    rig.board.inject(0, Fault::crash);
    EXPECT_EQ(rig.pins->error(), EPIPE);
}

TEST(Board, RefusesAChipThatIsNotFitted) {
    Rig rig(Chip::aip1616);
    EXPECT_THROW(rig.view(1), std::out_of_range);
    EXPECT_THROW(rig.board.inject(1, Fault::unplug), std::out_of_range);
}

struct SerialBoard : testing::Test {
    SerialBoard() { board.fit(Chip::aip1652, {std::nullopt, serial_tx_line}); }

    void write_grid1(std::uint8_t value) {
        serial->write(Bytes{0x08, value});
        clock.wait_until(serial->drain() + 4ms);
    }

    ExactClock clock;
    Recorder trace;
    Board board{clock, std::vector<LineSetup>(1), &trace};
    std::unique_ptr<Serial> serial = board.open_serial();
};

TEST_F(SerialBoard, QueuesBytesAndDrainsThem) {
    const Nanos start = clock.now();
    serial->write(Bytes{0x08, 1, 2});
    serial->write(Bytes{3, 4, 5});
    EXPECT_EQ(clock.now(), start);
    EXPECT_EQ(serial->drain(), start + 3'437'500ns);
    EXPECT_EQ(clock.now(), start + 3'437'500ns);
    clock.wait_until(clock.now() + 3ms);
    EXPECT_EQ(board.view(0).image, (Image{1, 2, 3, 4, 5}));
    EXPECT_EQ(board.view(0).breaches, 0U);
}

TEST_F(SerialBoard, KeepsTheTraceInOrderWhenAFaultComesDuringAWrite) {
    serial->write(Bytes{0x08, 1, 2});
    board.inject(0, Fault::stuck_low);
    expect_changes_in_time_order(trace.edges, {true});
}

TEST_F(SerialBoard, KeepsAFaultArmedUntilItsBitAndThenRecovers) {
    for (const Fault fault : {Fault::flip_bit, Fault::extra_clock, Fault::lost_clock}) {
        const std::uint64_t before = board.view(0).breaches;
        board.inject(0, fault, 22 + 13);
        write_grid1(0x11);
        EXPECT_EQ(board.view(0).breaches, before);
        write_grid1(0x22);
        EXPECT_GT(board.view(0).breaches, before);
        EXPECT_EQ(board.view(0).image[0], 0x11);
        write_grid1(0x33);
        EXPECT_EQ(board.view(0).image[0], 0x33);
    }
}

TEST_F(SerialBoard, CrashesInTheMiddleOfAByte) {
    board.inject(0, Fault::crash, 13);
    write_grid1(0x00);
    EXPECT_EQ(serial->error(), EPIPE);
    EXPECT_FALSE(trace.edges.back().level);
    serial.reset();
    serial = board.open_serial();
    clock.wait_until(clock.now() + 4ms);
    write_grid1(0x33);
    EXPECT_EQ(board.view(0).image[0], 0x33);
}

struct SpiBoard : testing::Test {
    SpiBoard() { board.fit(Chip::aip1616, {spi_clock_line, spi_data_line, spi_select_line}); }

    /// The chip takes the LSB first, so 0x03 is its C0.
    void write_grid1(std::uint8_t reversed) { spi->transfer(Bytes{0x03, reversed}); }

    ExactClock clock;
    Recorder trace;
    Board board{clock, std::vector<LineSetup>(3), &trace};
    std::unique_ptr<Spi> spi = board.open_spi(mode_3);
};

TEST_F(SpiBoard, ReturnsWhenTheSelectHasRisenAndKeepsTheStrobeTimes) {
    write_grid1(0x80);
    write_grid1(0x40);
    EXPECT_EQ(trace.edges.back(), (Edge{spi_select_line, true, clock.now()}));
    EXPECT_EQ(board.view(0).image[0], 0x02);
    EXPECT_EQ(board.view(0).breaches, 0U);
    expect_changes_in_time_order(trace.edges, {true, true, true});
}

TEST_F(SpiBoard, KeepsAFaultArmedFromOneTransferToTheNext) {
    board.inject(0, Fault::flip_bit, 16 + 8);
    write_grid1(0x00);
    EXPECT_EQ(board.view(0).image[0], 0x00);
    write_grid1(0x00);
    EXPECT_EQ(board.view(0).image[0], 0x01);
}

TEST_F(SpiBoard, CrashesInTheMiddleOfATransfer) {
    board.inject(0, Fault::crash, 11);
    write_grid1(0x00);
    EXPECT_EQ(spi->error(), EPIPE);
    EXPECT_EQ(board.view(0).clocks, 11U);
}

TEST(Board, TakesSpiWithoutALineForTheSelect) {
    ExactClock clock;
    Board board(clock, std::vector<LineSetup>(2, {.idle_high = false}));
    board.fit(Chip::aip33092, {spi_clock_line, spi_data_line});
    board.open_spi(mode_0)->transfer(Bytes{0x5A, 0xFF, 0x01, 0x5A, 0x3F, 0x00, 0x00, 0x04, 0x43});
    EXPECT_EQ(board.view(0).intensity, 30'000U);
    EXPECT_EQ(board.view(0).breaches, 0U);
}

TEST(Board, ShowsNoBreachToAThreadThatLooksWhileAnotherSends) {
    Board board(real_clock(), std::vector<LineSetup>(3));
    board.fit(Chip::aip1616, {spi_clock_line, spi_data_line, spi_select_line});
    std::thread host([&] {
        const auto spi = board.open_spi(mode_3);
        for (int count = 0; count < 200; ++count) {
            spi->transfer(Bytes{0x03, 0x80});
        }
    });
    for (unsigned count = 0; count < 2000; ++count) {
        board.inject(0, Fault::heat, count);
        EXPECT_EQ(board.view(0).breaches, 0U);
    }
    host.join();
    EXPECT_EQ(board.view(0).clocks, 3200U);
}

}  // namespace
}  // namespace aipled::sim
