package io.cdfconnect.sink.mapping.jq;

import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.ASSIGN_OP;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.CLOSE_BRACE;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.CLOSE_BRACKET;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.CLOSE_PAR;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.COLON;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.COMMA;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.DEFAULT_EQUAL;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.DOLLAR;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.DOT;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.EOF;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_AS;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_CATCH;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_DEF;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_ELIF;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_ELSE;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_END;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_FOREACH;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_IF;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_REDUCE;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_THEN;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_TRY;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.MINUS;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.OPEN_BRACE;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.OPEN_BRACKET;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.OPEN_INTERP;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.OPEN_PAR;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.OP_AND;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.OP_DEFAULT;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.PIPE;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.SEMICOLON;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import net.thisptr.jackson.jq.internal.javacc.Token;
import org.jspecify.annotations.Nullable;

/**
 * Finds the places where jackson-jq would group a program's tokens otherwise than jq does. It ties
 * a {@code def} to the next term only, which is mended here by putting {@code . |} after it. The
 * other places are refused, since their author may have meant either reading.
 */
final class Grouping {
  /** What has been seen since the last pipe, within one pair of brackets or keywords. */
  private static final class Level {
    final int opener;
    boolean operator;
    boolean assignment;
    boolean alternative;
    boolean inTry;
    boolean inLoopHead;

    Level(int opener) {
      this.opener = opener;
    }
  }

  private final List<Token> mended = new ArrayList<>();
  private final Deque<Level> outer = new ArrayDeque<>();
  private Level level = new Level(EOF);
  private @Nullable IllegalArgumentException ambiguity;

  Grouping(List<Token> tokens) {
    int previous = EOF;
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      mended.add(token);
      boolean isKey = level.opener == OPEN_BRACE && (previous == OPEN_BRACE || previous == COMMA);
      boolean isWord = !token.image.isEmpty() && Character.isLetter(token.image.charAt(0));
      boolean isSign = token.kind == MINUS && previous == KEYWORD_TRY;
      if (!isSign && !(isWord && (isKey || previous == DOLLAR))) {
        read(token);
      }
      previous = token.kind;
    }
  }

  List<Token> tokens() {
    return mended;
  }

  void refuseAmbiguity() {
    if (ambiguity != null) {
      throw ambiguity;
    }
  }

  private void read(Token token) {
    switch (token.kind) {
      case OPEN_PAR, OPEN_BRACKET, OPEN_BRACE, OPEN_INTERP, KEYWORD_IF -> open(token);
      case CLOSE_PAR, CLOSE_BRACKET, CLOSE_BRACE, KEYWORD_END -> close();
      case KEYWORD_THEN, KEYWORD_ELIF, KEYWORD_ELSE, COLON -> restart();
      case KEYWORD_DEF -> {
        refuseIf(level.operator || level.inTry, "a def and its use need parentheses here", token);
        open(token);
      }
      case SEMICOLON -> {
        if (level.opener == KEYWORD_DEF) {
          close();
          mended.add(new Token(DOT, "."));
          mended.add(new Token(PIPE, "|"));
        }
        restart();
      }
      case KEYWORD_TRY -> level.inTry = true;
      case KEYWORD_CATCH -> level.inTry = false;
      case KEYWORD_REDUCE, KEYWORD_FOREACH -> level.inLoopHead = true;
      case KEYWORD_AS -> {
        refuseIf(
            level.operator && !level.inLoopHead,
            "parentheses must show what 'as' binds, as in (A + B) as $x",
            token);
        level.inLoopHead = false;
      }
      case PIPE -> {
        operator(token);
        restart();
      }
      case COMMA -> {
        operator(token);
        level.assignment = false;
        level.alternative = false;
        level.operator = level.opener != OPEN_BRACE;
      }
      default -> {
        if (token.kind >= OP_AND && token.kind <= DEFAULT_EQUAL) {
          level.assignment |= token.kind >= ASSIGN_OP;
          level.alternative |= token.kind == OP_DEFAULT;
          operator(token);
        }
      }
    }
  }

  private void operator(Token token) {
    level.operator = true;
    refuseIf(level.inTry, "parentheses must show where 'try' ends, as in (try A) | B", token);
    refuseIf(
        level.assignment && level.alternative,
        "parentheses must show what '//' applies to, as in .a = (B // C)",
        token);
  }

  private void open(Token token) {
    outer.push(level);
    level = new Level(token.kind);
  }

  private void close() {
    if (!outer.isEmpty()) {
      level = outer.pop();
    }
  }

  private void restart() {
    level = new Level(level.opener);
  }

  private void refuseIf(boolean ambiguous, String reason, Token token) {
    if (ambiguous && ambiguity == null) {
      ambiguity = Source.problem(reason, token);
    }
  }
}
