package dev.nestedparquet.nrc.internal.syntax;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nestedparquet.nrc.ProgramException;
import dev.nestedparquet.nrc.ProgramException.Code;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * A program's text and the name that errors give it. This is the only place that decodes program
 * files. The text has no byte order mark, and its lines end in a line feed.
 */
public record ProgramText(String name, String text) {
  public static final int MAX_LENGTH = 1_000_000;
  private static final int MAX_BYTES = 4 * MAX_LENGTH;
  private static final int EXCERPT_MARGIN = 80;

  public ProgramText {
    if (text.length() > MAX_LENGTH) {
      throw tooLong(name);
    }
    text = text.substring(text.startsWith("\uFEFF") ? 1 : 0);
    text = text.replace("\r\n", "\n").replace('\r', '\n');
  }

  /** A program that comes from no file. */
  public static ProgramText of(String text) {
    return new ProgramText("<program>", text);
  }

  /** Reads a file in UTF-8 or UTF-16. */
  public static ProgramText read(Path file) {
    try (InputStream stream = Files.newInputStream(file)) {
      return read(file.toString(), stream);
    } catch (NoSuchFileException e) {
      throw new ProgramException(Code.MISSING_FILE, file + ": no such program file");
    } catch (AccessDeniedException e) {
      throw new ProgramException(Code.IO_FAILURE, file + ": no permission to read the program");
    } catch (IOException e) {
      throw new ProgramException(
          Code.IO_FAILURE, file + ": cannot read the program: " + e.getMessage());
    }
  }

  /** Reads a stream in UTF-8 or UTF-16 to its end. */
  public static ProgramText read(String name, InputStream stream) throws IOException {
    byte[] bytes = stream.readNBytes(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw tooLong(name);
    }
    Charset charset = charset(bytes);
    CharBuffer characters = CharBuffer.allocate(bytes.length);
    boolean malformed =
        charset.newDecoder().decode(ByteBuffer.wrap(bytes), characters, true).isError();
    ProgramText source = new ProgramText(name, characters.flip().toString());
    int nul = source.text.indexOf('\0');
    if (malformed || nul >= 0) {
      Position position = source.position(nul >= 0 ? nul : source.text.length());
      throw new ProgramException(
          "%s: this is not valid %s text; save the program as UTF-8"
              .formatted(source.locate(position), charset));
    }
    return source;
  }

  /** UTF-16 shows in a byte order mark, or in the zero byte of a first character in ASCII. */
  private static Charset charset(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    } else if (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)) {
      return UTF_16BE;
    } else if (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)) {
      return UTF_16LE;
    }
    return UTF_8;
  }

  private static ProgramException tooLong(String name) {
    return new ProgramException(
        name + ": the program is longer than the limit of " + MAX_LENGTH + " characters");
  }

  private Position position(int offset) {
    int line = 1 + (int) text.chars().limit(offset).filter(c -> c == '\n').count();
    return new Position(
        line, 1 + text.codePointCount(text.lastIndexOf('\n', offset - 1) + 1, offset));
  }

  String locate(Position position) {
    return name + ":" + position.line() + ":" + position.column();
  }

  /** The position's line, cut to what lies near it, and a caret below. */
  String excerpt(Position position) {
    int[] line =
        text.lines().skip(position.line() - 1L).findFirst().orElse("").codePoints().toArray();
    int caret = Math.min(position.column() - 1, line.length);
    int from = Math.max(0, caret - EXCERPT_MARGIN);
    int to = Math.min(line.length, caret + EXCERPT_MARGIN);
    StringBuilder shown = new StringBuilder(from > 0 ? "  ..." : "  ");
    StringBuilder indent = new StringBuilder(" ".repeat(shown.length()));
    for (int i = from; i < to; i++) {
      boolean tab = line[i] == '\t';
      shown.appendCodePoint(Character.isISOControl(line[i]) && !tab ? '?' : line[i]);
      if (i < caret) {
        indent.append(tab ? '\t' : ' ');
      }
    }
    return shown + (to < line.length ? "...\n" : "\n") + indent + "^";
  }
}
