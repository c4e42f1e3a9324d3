#pragma once
#include <Arduino.h>

enum { MSBFIRST, SPI_MODE0 };

struct SPISettings {
  uint32_t hertz;
  SPISettings(uint32_t hertz, int, int) : hertz(hertz) {}
};

inline struct {
  uint32_t period;
  void begin() {}
  void end() {}
  void beginTransaction(SPISettings settings) { period = 1000000000 / settings.hertz; }
  void endTransaction() {}
  void transfer(uint8_t value) {
    printf("%llu spi %d %u\n", nanoseconds, value, period);
    nanoseconds += 8 * period;
  }
} SPI;
