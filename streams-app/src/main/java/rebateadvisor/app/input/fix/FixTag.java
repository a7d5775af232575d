package rebateadvisor.app.input.fix;

/** The FIX tags that the gateway reads, under their names in the standard. */
public final class FixTag {
  public static final int ACCOUNT = 1;
  public static final int BEGIN_STRING = 8;
  public static final int CHECK_SUM = 10;
  public static final int CL_ORD_ID = 11;
  public static final int EXEC_ID = 17;
  public static final int EXEC_INST = 18;
  public static final int EXEC_REF_ID = 19;
  public static final int EXEC_TRANS_TYPE = 20;
  public static final int LAST_PX = 31;
  public static final int LAST_QTY = 32;
  public static final int MSG_SEQ_NUM = 34;
  public static final int MSG_TYPE = 35;
  public static final int ORDER_ID = 37;
  public static final int ORD_STATUS = 39;
  public static final int ORD_TYPE = 40;
  public static final int ORIG_CL_ORD_ID = 41;
  public static final int POSS_DUP_FLAG = 43;
  public static final int PRICE = 44;
  public static final int SENDING_TIME = 52;
  public static final int SIDE = 54;
  public static final int SYMBOL = 55;
  public static final int TIME_IN_FORCE = 59;
  public static final int TRANSACT_TIME = 60;
  public static final int RAW_DATA = 96;
  public static final int POSS_RESEND = 97;
  public static final int HEART_BT_INT = 108;
  public static final int MAX_FLOOR = 111;
  public static final int QUOTE_ID = 117;
  public static final int ORIG_SENDING_TIME = 122;
  public static final int GAP_FILL_FLAG = 123;
  public static final int BID_PX = 132;
  public static final int OFFER_PX = 133;
  public static final int BID_SIZE = 134;
  public static final int OFFER_SIZE = 135;
  public static final int EXEC_TYPE = 150;
  public static final int LEAVES_QTY = 151;
  public static final int MATURITY_MONTH_YEAR = 200;
  public static final int PUT_OR_CALL = 201;
  public static final int STRIKE_PRICE = 202;
  public static final int MATURITY_DAY = 205;
  public static final int DEF_BID_SIZE = 293;
  public static final int DEF_OFFER_SIZE = 294;
  public static final int QUOTE_STATUS = 297;
  public static final int QUOTE_CANCEL_TYPE = 298;
  public static final int QUOTE_ENTRY_ID = 299;
  public static final int QUOTE_ENTRY_REJECT_REASON = 368;
  public static final int MULTI_LEG_REPORTING_TYPE = 442;
  public static final int PARTY_ID = 448;
  public static final int PARTY_ROLE = 452;
  public static final int CFI_CODE = 461;
  public static final int MASS_CANCEL_RESPONSE = 531;
  public static final int QUOTE_TYPE = 537;
  public static final int MATURITY_DATE = 541;
  public static final int PASSWORD = 554;

  private FixTag() {}
}
