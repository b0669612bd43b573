// The query language. Every decision needs only a few tokens of lookahead, and operator chains are
// loops, so parsing takes linear time and recurses only through `expr` and `pattern`.
// A new word goes into `name`, not `keyword`, so that programs which use it as a name still run.
grammar Nrc;

program    : (item (';' item)* ';'?)? EOF;
item       : 'def' function=name '(' (parameters+=name (',' parameters+=name)*)? ')' ':=' query  # definition
           | name ':=' query                                                                     # assignment
           | query                                                                               # result
           ;
query      : select | expr;

select     : 'select' distinct='distinct'? head=expr
             source (grouping (source grouping)? ('having' having=expr)?)?
             ('order' 'by' sortKey (',' sortKey)*)? limit?;
source     : 'from' qualifiers ('where' expr)?;
grouping   : 'group' 'by' pattern (':=' expr)?;
sortKey    : expr ('asc' | descending='desc')?;
limit      : 'limit' expr;
qualifiers : qualifier (',' qualifier)*;
qualifier  : pattern (('at' name)? 'in' | binds=':=') expr;
pattern    : name | '_' | '(' pattern (',' pattern)+ ')';

expr       : 'for' pattern ('at' name)? 'in' expr 'union' expr               # for
           | 'if' expr 'then' expr ('else' expr)?                            # if
           | 'let' pattern ':=' expr 'in' expr                               # let
           | ('some' | every='all') qualifiers ':' expr                      # quantifier
           | 'repeat' pattern ':=' expr 'step' expr ('while' expr)? limit?   # repeat
           | or                                                              # operators
           ;
or         : and (ops+='||' and)*;
and        : not (ops+='&&' not)*;
not        : ops+='!'* comparison;
comparison : bags (ops+=('==' | '!=' | '<' | '<=' | '>' | '>=' | 'member') bags)*;
bags       : sum (ops+=('++' | 'intersect' | 'minus') sum)*;
sum        : product (ops+=('+' | '-') product)*;
product    : negation (ops+=('*' | '/' | '%') negation)*;
negation   : ops+='-'* primary suffix*;
suffix     : '.' field arguments? | '[' expr ']';
arguments  : '(' (select | expr (',' expr)*)? ')';

primary    : (INT | REAL | STRING | 'true' | 'false' | 'null')                       # literal
           | ('date' | 'decimal' | 'timestamp') STRING                               # typedLiteral
           | 'sumBy' '[' keys=fields? (';' values=fields)? close=']' '(' query ')'   # sumBy
           | 'groupBy' '[' fields ']' '(' query ')'                                  # groupBy
           | name arguments?                                                         # nameOrCall
           | '(' field ':=' expr (',' field ':=' expr)* ')'                          # namedTuple
           | '(' (select | expr (',' expr)*) ')'                                     # parentheses
           | '{' (expr (',' expr)*)? '}'                                             # bag
           | '[' (expr (',' expr)*)? ']'                                             # list
           ;
fields     : field (',' field)*;
field      : name | keyword;
name       : NAME | QUOTED_NAME | 'asc' | 'date' | 'decimal' | 'groupBy' | 'sumBy' | 'timestamp';
keyword    : 'all' | 'at' | 'by' | 'def' | 'desc' | 'distinct' | 'else' | 'false' | 'for' | 'from'
           | 'group' | 'having' | 'if' | 'in' | 'intersect' | 'let' | 'limit' | 'member' | 'minus'
           | 'null' | 'order' | 'repeat' | 'select' | 'some' | 'step' | 'then' | 'true' | 'union'
           | 'where' | 'while';

INT         : DIGITS;
REAL        : DIGITS '.' DIGITS EXPONENT? | DIGITS EXPONENT;
STRING      : '"' (~["\\\n] | '\\' ~'\n')* '"';
NAME        : [\p{L}_] [\p{L}\p{M}\p{Nd}_]*;
QUOTED_NAME : '`' (~[`\n] | '``')+ '`';
COMMENT     : '--' ~'\n'* -> skip;
SPACE       : [\p{White_Space}]+ -> skip;
// Left for the parser to refuse, so that all syntax errors take one path.
UNEXPECTED  : .;

fragment DIGITS   : [0-9]+;
fragment EXPONENT : [eE] [+-]? DIGITS;
