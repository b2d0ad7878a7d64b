package io.cdfconnect.sink.mapping.jq;

import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.ATSIGN;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.DOLLAR;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.EOF;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_IMPORT;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_INCLUDE;
import static net.thisptr.jackson.jq.internal.javacc.ExpressionParserConstants.KEYWORD_MODULE;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import net.thisptr.jackson.jq.Expression;
import net.thisptr.jackson.jq.Versions;
import net.thisptr.jackson.jq.internal.javacc.ExpressionParser;
import net.thisptr.jackson.jq.internal.javacc.ExpressionParserTokenManager;
import net.thisptr.jackson.jq.internal.javacc.ParseException;
import net.thisptr.jackson.jq.internal.javacc.SimpleCharStream;
import net.thisptr.jackson.jq.internal.javacc.Token;
import net.thisptr.jackson.jq.internal.javacc.TokenMgrError;

/** A program's text, which jackson-jq parses. It knows where each name stands. */
final class Source {
  private final List<Token> tokens = new ArrayList<>();

  Source(String text) {
    // The lexer ends a comment only at a line's end.
    SimpleCharStream characters = new SimpleCharStream(new StringReader(text + "\n"));
    ExpressionParserTokenManager lexer = new ExpressionParserTokenManager(characters);
    try {
      do {
        tokens.add(lexer.getNextToken());
      } while (tokens.get(tokens.size() - 1).kind != EOF);
    } catch (TokenMgrError | RuntimeException e) {
      throw new IllegalArgumentException(
          "syntax error: unexpected character"
              + position(characters.getEndLine(), characters.getEndColumn()),
          e);
    }
  }

  Expression parse() {
    Grouping grouping = new Grouping(tokens);
    Iterator<Token> rest = grouping.tokens().iterator();
    ExpressionParser parser =
        new ExpressionParser(
            new ExpressionParserTokenManager(null) {
              @Override
              public Token getNextToken() {
                return rest.hasNext() ? rest.next() : new Token(EOF, "");
              }
            });
    Internals.set(parser, "version", Versions.JQ_1_6);
    Token first = tokens.get(0);
    if (first.kind == KEYWORD_IMPORT
        || first.kind == KEYWORD_INCLUDE
        || first.kind == KEYWORD_MODULE) {
      throw problem("modules are not available", first);
    }
    Expression program;
    try {
      program = parser.Start();
    } catch (ParseException e) {
      throw unexpected(parser.getToken(1));
    } catch (NumberFormatException e) {
      throw problem("a whole number must fit in 64 bits", parser.token);
    } catch (IllegalStateException | IllegalArgumentException e) {
      throw unexpected(parser.getToken(1));
    }
    grouping.refuseAmbiguity();
    return program;
  }

  private static IllegalArgumentException unexpected(Token token) {
    return problem(
        "syntax error: unexpected " + (token.kind == EOF ? "end" : "'" + token.image + "'"), token);
  }

  /** The syntax tree has no positions, but a name in it is the very string of its token. */
  @SuppressWarnings("ReferenceEquality")
  IllegalArgumentException problem(String reason, String name) {
    int index = 0;
    while (index < tokens.size() - 1 && tokens.get(index).image != name) {
      index++;
    }
    int before = index == 0 ? EOF : tokens.get(index - 1).kind;
    return problem(reason, tokens.get(before == DOLLAR || before == ATSIGN ? index - 1 : index));
  }

  static IllegalArgumentException problem(String reason, Token token) {
    return new IllegalArgumentException(reason + position(token.beginLine, token.beginColumn));
  }

  private static String position(int line, int column) {
    return " (line " + line + ", column " + column + ")";
  }
}
