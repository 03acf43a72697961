// Stands in for libFuzzer, so that any compiler can run a fuzz target: gives it each seed, then seeded
// mutations.
//
//   fuzz_NAME [-seed=N] [-runs=N] FOLDER|FILE...
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <random>
#include <string>
#include <vector>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace {

namespace fs = std::filesystem;

std::string current_input;

void save_input_and_die(int signal) {
  constexpr std::string_view notice = "The input is saved as crash-input\n";
  const int file = open("crash-input", O_WRONLY | O_CREAT | O_TRUNC, 0644);
  if (write(file, current_input.data(), current_input.size()) >= 0) {
    [[maybe_unused]] const auto written = write(STDERR_FILENO, notice.data(), notice.size());
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void run_target(std::string input) {
  current_input = std::move(input);
  // A copy of the exact size lets a sanitizer see a read past the end.
  const std::vector<std::uint8_t> bytes(current_input.begin(), current_input.end());
  LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
}

void mutate(std::string& input, const std::string& donor, std::mt19937_64& random) {
  const auto up_to = [&](std::size_t most) { return random() % (most + 1); };
  const std::size_t at = up_to(input.size());
  const std::size_t length = 1 + up_to(up_to(40));
  switch (up_to(4)) {
    case 0:
      input.replace(at, 1, 1, static_cast<char>(random()));
      break;
    case 1:
      input.erase(at, length);
      break;
    case 2:
      input.insert(at, input.substr(at, length));
      break;
    case 3:
      input.insert(at, donor, up_to(donor.size()), length);
      break;
    default:
      input.replace(at, length, donor, up_to(donor.size()), length);
  }
}

std::vector<std::string> read_seeds(const std::vector<fs::path>& places) {
  std::vector<fs::path> files;
  for (const fs::path& place : places) {
    if (fs::is_directory(place)) {
      files.insert(files.end(), fs::directory_iterator(place), {});
    } else {
      files.push_back(place);
    }
  }
  std::sort(files.begin(), files.end());
  std::vector<std::string> seeds;
  for (const fs::path& file : files) {
    std::string& seed = seeds.emplace_back(fs::file_size(file), '\0');
    std::ifstream(file, std::ios::binary).read(seed.data(), std::ssize(seed));
  }
  return seeds;
}

}  // namespace

int main(int argc, char** argv) {
  std::mt19937_64 random;
  std::size_t runs = 0;
  std::vector<fs::path> places;
  for (const std::string& argument : std::vector<std::string>(argv + 1, argv + argc)) {
    if (argument.starts_with("-seed=")) {
      random.seed(std::stoull(argument.substr(6)));
    } else if (argument.starts_with("-runs=")) {
      runs = std::stoull(argument.substr(6));
    } else {
      places.emplace_back(argument);
    }
  }
  const std::vector<std::string> seeds = read_seeds(places);
  if (seeds.empty()) {
    std::cerr << "There are no seeds.\n";
    return 1;
  }
  for (const int signal : {SIGABRT, SIGSEGV, SIGFPE, SIGILL}) std::signal(signal, save_input_and_die);

  for (const std::string& seed : seeds) run_target(seed);
  for (std::size_t run = 0; run < runs; ++run) {
    std::string input = seeds[random() % seeds.size()];
    for (auto count = 1 + random() % 3; count > 0; --count)
      mutate(input, seeds[random() % seeds.size()], random);
    run_target(std::move(input));
  }
  std::cout << seeds.size() << " seeds and " << runs << " mutations passed\n";
}
