// The dotglass bridge: it puts what the playground sends on a parallel, SPI or I2C bus.
//
// Upload it as it is. The page sends the bus and the pins, and shows how to wire them.
// docs/hardware.md describes the protocol. Tested on a simulated Uno, and on no physical board.
//
// SPDX-License-Identifier: MIT OR Apache-2.0

#include <Arduino.h>
#include <SPI.h>
#include <Wire.h>

const uint8_t VERSION = 1;
const uint32_t BAUD = 500000;
const uint8_t BATCH_SIZE = 200;
const uint8_t SLOTS = 4;
const uint8_t MOST_ANSWERS = 64;
// A kind and a sequence number before a batch, and a checksum after it.
const uint8_t FRAME_SIZE = BATCH_SIZE + 4;
const uint8_t UNWIRED = 0xFF;

#if defined(ARDUINO_ARCH_AVR)
const uint8_t FAMILY = 1;
#elif defined(ARDUINO_ARCH_RP2040)
const uint8_t FAMILY = 2;
#elif defined(ARDUINO_ARCH_ESP32)
const uint8_t FAMILY = 3;
#else
const uint8_t FAMILY = 0;
#endif

enum { KIND_HELLO = 1, KIND_BATCH, KIND_GREETING = 0x81, KIND_STATUS, KIND_NOT_GREETED };
enum { OP_CONFIGURE = 1, OP_CLOCK, OP_WAIT, OP_RESET, OP_SELECT, OP_COMMAND, OP_DATA, OP_READ_STATUS, OP_READ_DATA,
       OP_I2C_WRITE, OP_I2C_READ };
enum { BUS_NONE, BUS_6800, BUS_8080, BUS_SPI, BUS_SPI_9, BUS_I2C };
enum { LINE_RS = 8, LINE_RW, LINE_E, LINE_CS, LINE_CS2, LINE_RESET, LINE_COUNT };
enum { FAULT_NONE, FAULT_BAD_BATCH, FAULT_NO_ACKNOWLEDGE, FAULT_I2C_STUCK };

// Batches that wait their turn, and one more for the frame that is arriving.
uint8_t frames[SLOTS + 1][FRAME_SIZE];
uint8_t frameLengths[SLOTS + 1];
uint8_t runningSlot, arrivingSlot, queued;
uint8_t arrived, blockLeft;
bool blockEndsInZero, overflowed;
uint16_t arrivingChecksum = 0xFFFF;

bool greeted, helloDue, rejectionDue;
// Sequence numbers: of the next batch to accept, and of the next to run.
uint8_t accepted, finished;
uint8_t fault, faultDetail;
uint8_t answers[MOST_ANSWERS], answerCount;

uint8_t bus, selectLevel, dataWidth;
uint8_t pins[LINE_COUNT];
uint32_t clockHertz;
bool drivesData;
uint8_t dataLevels;

// ---- Frames

// CRC-16/CCITT-FALSE. Over a whole frame, with its own checksum, it comes to 0.
inline uint16_t addToChecksum(uint16_t checksum, uint8_t value) {
  uint8_t mixed = (checksum >> 8) ^ value;
  mixed ^= mixed >> 4;
  return (checksum << 8) ^ ((uint16_t)mixed << 12) ^ ((uint16_t)mixed << 5) ^ mixed;
}

void endFrame() {
  const uint8_t *frame = frames[arrivingSlot];
  bool isWhole = arrived >= 4 && !overflowed && blockLeft == 0 && arrivingChecksum == 0;
  if (isWhole && frame[0] == KIND_HELLO) {
    helloDue = true;
  } else if (isWhole && frame[0] == KIND_BATCH && greeted && !helloDue && frame[1] == accepted && queued < SLOTS) {
    frameLengths[arrivingSlot] = arrived;
    arrivingSlot = arrivingSlot == SLOTS ? 0 : arrivingSlot + 1;
    accepted++;
    queued++;
  } else if (greeted ? arrived > 0 : isWhole) {
    rejectionDue = true;
  }
  arrived = blockLeft = 0;
  blockEndsInZero = overflowed = false;
  arrivingChecksum = 0xFFFF;
}

// Empties the serial buffer, undoing COBS. An Uno's fills in 1.3 ms, so all that takes time calls this.
void receive() {
  for (int next = Serial.read(); next >= 0; next = Serial.read()) {
    uint8_t value = next;
    if (value == 0) {
      endFrame();
      continue;
    }
    if (blockLeft > 0) {
      blockLeft--;
    } else {
      bool standsForZero = blockEndsInZero;
      blockLeft = value - 1;
      blockEndsInZero = value != 0xFF;
      if (!standsForZero) continue;
      value = 0;
    }
    if (arrived == FRAME_SIZE) {
      overflowed = true;
    } else {
      frames[arrivingSlot][arrived++] = value;
      arrivingChecksum = addToChecksum(arrivingChecksum, value);
    }
  }
}

void sendFrame(const uint8_t *head, uint8_t headLength, uint8_t answerLength) {
  uint8_t frame[16 + MOST_ANSWERS];
  uint8_t length = headLength + answerLength;
  memcpy(frame, head, headLength);
  memcpy(frame + headLength, answers, answerLength);
  uint16_t checksum = 0xFFFF;
  for (uint8_t index = 0; index < length; index++) checksum = addToChecksum(checksum, frame[index]);
  frame[length++] = checksum >> 8;
  frame[length++] = checksum;

  // The first zero ends whatever a bootloader or noise has left on the line.
  Serial.write((uint8_t)0);
  for (uint8_t start = 0, end = 0; start <= length; start = ++end) {
    while (end < length && frame[end] != 0) end++;
    Serial.write((uint8_t)(end - start + 1));
    for (; start < end; start++) {
      Serial.write(frame[start]);
      receive();
    }
  }
  Serial.write((uint8_t)0);
}

void sendStatus(bool rejects) {
  const uint8_t head[] = {greeted ? KIND_STATUS : KIND_NOT_GREETED, finished, accepted, rejects, fault, faultDetail};
  sendFrame(head, sizeof head, answerCount);
}

// ---- Buses

void waitFor(uint32_t microseconds) {
  // micros() moves in steps of 4 on an Uno.
  for (uint32_t start = micros(); microseconds > 0 && micros() - start < microseconds + 4;) receive();
}

// Longer than any set-up, pulse or hold time of these buses. Some cores round a delay down by 1 us.
inline void settle() { delayMicroseconds(2); }

void setLine(uint8_t line, bool high) {
  if (pins[line] != UNWIRED) digitalWrite(pins[line], high ? HIGH : LOW);
}

void driveLine(uint8_t line, bool high) {
  if (pins[line] == UNWIRED) return;
  // Set first where a core lets it be, so that the line does not glitch; and again where it does not.
  digitalWrite(pins[line], high ? HIGH : LOW);
  pinMode(pins[line], OUTPUT);
  digitalWrite(pins[line], high ? HIGH : LOW);
}

void releaseData() {
  for (uint8_t line = 0; line < dataWidth; line++) pinMode(pins[line], INPUT_PULLUP);
  drivesData = false;
}

void setClock(uint32_t hertz) {
  clockHertz = hertz;
  if (bus == BUS_I2C) Wire.setClock(hertz);
}

// The bus, the level that selects, and a pin for each line.
void configure(const uint8_t *settings) {
  fault = FAULT_NONE;
  if (bus == settings[0] && selectLevel == settings[1] && memcmp(pins, settings + 2, LINE_COUNT) == 0) return;
  if (bus == BUS_SPI || bus == BUS_SPI_9) SPI.end();
  if (bus == BUS_I2C) Wire.end();
  for (uint8_t line = 0; bus != BUS_NONE && line < LINE_COUNT; line++) {
    if (pins[line] != UNWIRED) pinMode(pins[line], INPUT);
  }

  bus = settings[0];
  selectLevel = settings[1];
  memcpy(pins, settings + 2, LINE_COUNT);
  for (dataWidth = 0; dataWidth < 8 && pins[dataWidth] != UNWIRED;) dataWidth++;
  driveLine(LINE_CS, !selectLevel);
  driveLine(LINE_CS2, !selectLevel);
  driveLine(LINE_RESET, true);
  settle();
  driveLine(LINE_E, bus == BUS_8080);
  settle();
  driveLine(LINE_RW, bus == BUS_8080);
  driveLine(LINE_RS, false);
  releaseData();
  if (bus == BUS_SPI || bus == BUS_SPI_9) SPI.begin();
  if (bus == BUS_I2C) {
    Wire.begin();
#if defined(ARDUINO_ARCH_AVR)
    Wire.setWireTimeout(25000, true);
#endif
  }
}

// E, or on an 8080 bus the line that is given.
void setStrobe(uint8_t line8080, bool active) {
  settle();
  if (bus == BUS_8080) {
    setLine(line8080, !active);
  } else {
    setLine(LINE_E, active);
  }
  settle();
}

void writeParallel(uint8_t pause, const uint8_t *values, uint8_t count) {
  for (uint8_t index = 0; index < count; index++) {
    uint8_t changed = values[index] ^ dataLevels;
    dataLevels = values[index];
    for (uint8_t line = 0, mask = 1; line < dataWidth; line++, mask <<= 1) {
      if (!drivesData) {
        driveLine(line, dataLevels & mask);
      } else if (changed & mask) {
        setLine(line, dataLevels & mask);
      }
    }
    drivesData = true;
    waitFor(pause);
    setStrobe(LINE_RW, true);
    setStrobe(LINE_RW, false);
    receive();
  }
}

void readParallel(uint8_t pause, uint8_t count) {
  releaseData();
  if (bus == BUS_6800) setLine(LINE_RW, true);
  while (count-- > 0) {
    waitFor(pause);
    setStrobe(LINE_E, true);
    uint8_t value = 0;
    for (uint8_t line = 0; line < dataWidth; line++) value |= (digitalRead(pins[line]) == HIGH) << line;
    setStrobe(LINE_E, false);
    answers[answerCount++] = value;
    receive();
  }
  if (bus == BUS_6800) setLine(LINE_RW, false);
  settle();
}

void writeSpi(bool isData, const uint8_t *values, uint8_t count) {
  SPI.beginTransaction(SPISettings(clockHertz, MSBFIRST, SPI_MODE0));
  setLine(LINE_CS, selectLevel);
  settle();
  // Nine-bit words are packed into bytes. The select's edge drops the padding after the last.
  uint8_t carried = 0, freeBit = 0x80;
  for (uint8_t index = 0; index < count; index++) {
    if (bus == BUS_SPI) {
      SPI.transfer(values[index]);
    } else {
      uint16_t placed = values[index] * (uint16_t)freeBit;
      SPI.transfer((uint8_t)(carried | (isData ? freeBit : 0) | placed >> 8));
      carried = placed;
      freeBit >>= 1;
      if (freeBit == 0) {
        SPI.transfer(carried);
        carried = 0;
        freeBit = 0x80;
      }
    }
    if (index % 8 == 7) receive();
  }
  if (freeBit != 0x80) SPI.transfer(carried);
  settle();
  setLine(LINE_CS, !selectLevel);
  settle();
  SPI.endTransaction();
}

// Notes which address does answer, if any: that is nearly always the one that was meant.
void failI2c(uint8_t result) {
  fault = result <= 3 ? FAULT_NO_ACKNOWLEDGE : FAULT_I2C_STUCK;
  faultDetail = 0;
  for (uint8_t address = 0x08; address < 0x78 && fault == FAULT_NO_ACKNOWLEDGE && faultDetail == 0; address++) {
    Wire.beginTransmission(address);
    if (Wire.endTransmission() == 0) faultDetail = address;
  }
}

// ---- Batches

uint32_t numberAt(const uint8_t *bytes) {
  return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

// Does one operation, which has been checked to lie within its batch.
void perform(const uint8_t *op) {
  bool isSpi = bus == BUS_SPI || bus == BUS_SPI_9;
  switch (op[0]) {
    case OP_CONFIGURE:
      return configure(op + 1);
    case OP_CLOCK:
      return setClock(numberAt(op + 1));
    case OP_WAIT:
      return waitFor(numberAt(op + 1));
    case OP_RESET:
      setLine(LINE_RESET, false);
      waitFor(numberAt(op + 1));
      setLine(LINE_RESET, true);
      return settle();
    case OP_SELECT:
      setLine(LINE_CS, (op[1] & 1) ? selectLevel : !selectLevel);
      setLine(LINE_CS2, (op[1] & 2) ? selectLevel : !selectLevel);
      return settle();
    case OP_COMMAND:
    case OP_DATA:
      setLine(LINE_RS, op[0] == OP_DATA);
      return isSpi ? writeSpi(op[0] == OP_DATA, op + 3, op[2]) : writeParallel(op[1], op + 3, op[2]);
    case OP_READ_STATUS:
    case OP_READ_DATA:
      setLine(LINE_RS, op[0] == OP_READ_DATA);
      return readParallel(op[1], op[2]);
    case OP_I2C_WRITE:
      Wire.beginTransmission(op[1]);
      Wire.write(op + 3, op[2]);
      if (uint8_t result = Wire.endTransmission()) failI2c(result);
      return settle();
    case OP_I2C_READ:
      if (Wire.requestFrom(op[1], op[2]) != op[2]) return failI2c(2);
      for (uint8_t index = 0; index < op[2]; index++) answers[answerCount++] = Wire.read();
      return settle();
  }
}

// How long an operation is; 0 if it cannot be done on this bus.
uint16_t lengthOf(const uint8_t *op) {
  bool isParallel = bus == BUS_6800 || bus == BUS_8080, hasRoom = op[2] <= MOST_ANSWERS - answerCount;
  if (op[0] == OP_CONFIGURE) return 3 + LINE_COUNT;
  if (bus == BUS_NONE) return 0;
  switch (op[0]) {
    case OP_CLOCK:
    case OP_WAIT:
    case OP_RESET:
      return 5;
    case OP_SELECT:
      return 2;
    case OP_COMMAND:
    case OP_DATA:
      return bus != BUS_I2C ? 3 + op[2] : 0;
    case OP_READ_STATUS:
    case OP_READ_DATA:
      return isParallel && hasRoom && pins[bus == BUS_6800 ? LINE_RW : LINE_E] != UNWIRED ? 3 : 0;
    case OP_I2C_WRITE:
      return bus == BUS_I2C && op[2] <= 32 ? 3 + op[2] : 0;
    case OP_I2C_READ:
      return bus == BUS_I2C && op[2] <= 32 && hasRoom ? 3 : 0;
  }
  return 0;
}

void runBatch() {
  const uint8_t *op = frames[runningSlot] + 2, *end = frames[runningSlot] + frameLengths[runningSlot] - 2;
  answerCount = 0;
  // After a fault nothing more is done until the page configures the bus again.
  while (op < end && (fault == FAULT_NONE || op[0] == OP_CONFIGURE)) {
    uint16_t length = lengthOf(op);
    if (length == 0 || length > (uint16_t)(end - op)) {
      fault = FAULT_BAD_BATCH;
      faultDetail = op[0];
      break;
    }
    perform(op);
    op += length;
    receive();
  }
  runningSlot = runningSlot == SLOTS ? 0 : runningSlot + 1;
  queued--;
  finished++;
  sendStatus(false);
}

void greet() {
  runningSlot = arrivingSlot;
  queued = accepted = finished = fault = answerCount = 0;
  greeted = true;
  helloDue = rejectionDue = false;
  const uint8_t greeting[] = {KIND_GREETING, 'd', 'o', 't', 'g', VERSION, BATCH_SIZE, SLOTS, MOST_ANSWERS, FAMILY};
  sendFrame(greeting, sizeof greeting, 0);
}

void setup() {
#if defined(ARDUINO_ARCH_ESP32)
  Serial.setRxBufferSize(1024);
#endif
  Serial.begin(BAUD);
}

void loop() {
  receive();
  if (helloDue) {
    greet();
  } else if (rejectionDue) {
    rejectionDue = false;
    sendStatus(true);
  } else if (queued > 0) {
    runBatch();
  }
}
