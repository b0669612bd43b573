// The SQL of npq scan: the condition of --where, and the list of --aggregate.
grammar ScanSql;

options { caseInsensitive = true; }

condition : expression EOF ;

aggregates : aggregate (',' aggregate)* EOF ;

aggregate : aggregateCall (AS? alias=name)? ;

aggregateCall : function=NAME '(' ('*' | expression) ')' ;

// From the operators that bind tightest to those that bind least.
expression
  : value test?                                                   # tested
  | NOT expression                                                # not
  | expression operator=AND expression                            # logical
  | expression operator=OR expression                             # logical
  ;

test
  : operator=('=' | '==' | '<>' | '!=' | '<' | '<=' | '>' | '>=') value  # comparison
  | NOT? operator=BETWEEN value AND value                         # between
  | NOT? operator=IN '(' value (',' value)* ')'                   # in
  | NOT? operator=(LIKE | ILIKE) pattern=(STRING | DOUBLE_QUOTED) # like
  | operator=IS NOT? what=(NULL | TRUE | FALSE)                   # is
  ;

value
  : literal                                                       # constant
  | CASE subject=expression? branch+ (ELSE otherwise=expression)? END  # choice
  | function=NAME '(' expression (',' expression)* ')'            # call
  | name ('.' field)*                                             # column
  | '(' expression ')'                                            # parenthesized
  | operator=('-' | '+') value                                    # signed
  | value operator=('*' | '/' | '%') value                        # arithmetic
  | value operator=('+' | '-') value                              # arithmetic
  ;

branch : WHEN expression THEN expression ;

literal
  : type=NAME? text=(STRING | DOUBLE_QUOTED)                      # quoted
  | (INTEGER | DECIMAL | DOUBLE)                                  # number
  | (TRUE | FALSE | NULL)                                         # word
  ;

name : NAME | BACKTICKED | END ;

field : name | AND | AS | BETWEEN | CASE | DISTINCT | ELSE | FALSE | ILIKE | IN | IS | LIKE | NOT | NULL | OR | THEN | TRUE | WHEN ;

AND : 'and' ;
AS : 'as' ;
BETWEEN : 'between' ;
CASE : 'case' ;
DISTINCT : 'distinct' ;
ELSE : 'else' ;
END : 'end' ;
FALSE : 'false' ;
ILIKE : 'ilike' ;
IN : 'in' ;
IS : 'is' ;
LIKE : 'like' ;
NOT : 'not' ;
NULL : 'null' ;
OR : 'or' ;
THEN : 'then' ;
TRUE : 'true' ;
WHEN : 'when' ;

INTEGER : DIGITS ;
DECIMAL : FRACTION ;
DOUBLE : (DIGITS | FRACTION) 'e' [+-]? DIGITS ;
STRING : '\'' (~'\'' | '\'\'')* '\'' ;
DOUBLE_QUOTED : '"' (~'"' | '""')* '"' ;
BACKTICKED : '`' (~'`' | '``')* '`' ;
NAME options { caseInsensitive = false; } : [\p{L}_] [\p{L}\p{M}\p{N}_]* ;

SPACE options { caseInsensitive = false; } : [\p{White_Space}]+ -> skip ;
COMMENT : '--' ~[\r\n]* -> skip ;

// Anything else is the parser's to refuse.
OTHER : . ;

fragment DIGITS : [0-9]+ ;
fragment FRACTION : DIGITS '.' [0-9]* | '.' DIGITS ;
